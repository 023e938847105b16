//! A message on its way from one address to another.

use footlight_base::Location;
use ustr::Ustr;

use super::url::Url;
use super::value::Value;

#[derive(Clone, Debug)]
pub struct Message {
    pub sender: Url,
    pub receiver: Url,
    pub id: Ustr,
    pub body: Value,
    /// The line that posted it.
    pub posted_at: Option<Location>,
}

impl Message {
    pub fn new(sender: Url, receiver: Url, id: &str, body: Value) -> Self {
        Self { sender, receiver, id: id.into(), body, posted_at: None }
    }
}
