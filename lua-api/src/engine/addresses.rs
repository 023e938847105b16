//! Finds what a script addresses, and refuses what Defold keeps out of its reach.

use footlight_base::{Code, Diagnostic, Result};
use footlight_scene::{Address, Kind, Message, Url, Value};
use footlight_stage::{ComponentKey, ObjectKey};

use super::{Caller, Shared};
use crate::values::Addressee;

impl Shared {
    /// The address of the script that is running.
    pub fn own_url(&self) -> Url {
        match self.caller.get() {
            Caller::Nobody => Url::default(),
            Caller::Render => Url::of_socket(Url::RENDER),
            Caller::Script(key) => self.scene().url_of(key).unwrap_or_default(),
        }
    }

    pub fn resolve(&self, addressee: &Addressee) -> Result<Url> {
        let own = self.own_url();
        let url = addressee.resolve(own)?;
        if let Addressee::Text(text) = addressee
            && text.starts_with(".#")
            && self.log.diverges(Code::RefusedArgument, "reads the dot in \".#\" as an object's id; leave it out")
        {
            return Ok(Url { path: Some(own.resolve_path(".")), ..url });
        }
        Ok(url)
    }

    /// Resolves an address that must lie in the caller's own collection.
    fn resolve_nearby(&self, addressee: &Addressee) -> Result<Url> {
        let url = self.resolve(addressee)?;
        if matches!(self.caller.get(), Caller::Script(_))
            && !self.scene().has_one_world()
            && url.socket != self.own_url().socket
        {
            self.log.refuse(
                Code::RefusedCaller,
                format_args!("only a message can reach {url}, which is in another collection"),
            )?;
        }
        Ok(url)
    }

    pub fn find(&self, addressee: &Addressee) -> Result<Address> {
        let url = self.resolve_nearby(addressee)?;
        self.scene().find(&url)
    }

    /// Finds an object. With no addressee, that is the running script's own.
    pub fn find_object(&self, addressee: Option<&Addressee>) -> Result<ObjectKey> {
        match (addressee, self.caller.get()) {
            (Some(addressee), _) => self.resolve_nearby(addressee).and_then(|url| self.scene().find_object(&url)),
            (None, Caller::Script(key)) => self.scene().object_of(key).ok_or_else(no_object),
            (None, _) => Err(no_object()),
        }
    }

    /// Finds a component of one kind in the caller's collection.
    pub fn find_kind(&self, addressee: &Addressee, kind: &Kind) -> Result<ComponentKey> {
        self.find_component(self.resolve_nearby(addressee)?, kind)
    }

    /// Finds a component of one kind in any collection.
    pub fn find_component(&self, url: Url, kind: &Kind) -> Result<ComponentKey> {
        let key = self.scene().find_kind(&url, kind)?;
        if url.fragment.is_none() {
            self.log.refuse(
                Code::RefusedArgument,
                format_args!("the address {url} must name the {} component", kind.name),
            )?;
        }
        Ok(key)
    }

    /// Finds the receiver of a function that is a message in Defold, where a wrong address is no error.
    pub fn find_receiver(&self, addressee: Option<&Addressee>, kind: &Kind) -> Result<Option<ComponentKey>> {
        let url = addressee.map_or(Ok(self.own_url()), |addressee| self.resolve(addressee))?;
        let found = self.scene().find_kind(&url, kind);
        self.unless_unknown(found)
    }

    /// Turns the error for an unknown name into a warning, for the calls where Defold only logs it.
    pub fn unless_unknown<T>(&self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.code == Code::UnknownName => {
                let warning = Diagnostic::new(Code::IgnoredCall, format!("this call does nothing: {}", error.message));
                self.log.report(Diagnostic { notes: error.notes, ..warning.or_at(self.log.running_line()) });
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// Posts a message from the running script.
    pub fn post(&self, receiver: Url, id: &str, body: Value) -> Result<()> {
        let message =
            Message { posted_at: self.log.running_line(), ..Message::new(self.own_url(), receiver, id, body) };
        self.scene().post(message)
    }

    /// Posts a message to a component of one kind, if there is one at the address, and returns that component.
    pub fn post_to(
        &self,
        addressee: Option<&Addressee>,
        kind: &Kind,
        id: &str,
        body: Value,
    ) -> Result<Option<ComponentKey>> {
        let key = self.find_receiver(addressee, kind)?;
        let url = key.and_then(|key| self.scene().url_of(key));
        url.map_or(Ok(()), |url| self.post(url, id, body)).map(|()| key)
    }
}

fn no_object() -> Diagnostic {
    Diagnostic::new(Code::WrongCaller, "only the callbacks of a game object's script have an object of their own")
}
