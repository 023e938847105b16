use std::fmt;

use footlight_base::{Code, Diagnostic, Result};
use ustr::Ustr;

/// The address of an object or a component: `socket:/path#fragment`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Url {
    pub socket: Option<Ustr>,
    pub path: Option<Ustr>,
    pub fragment: Option<Ustr>,
}

impl Url {
    pub const RENDER: &str = "@render";

    pub fn of_socket(socket: &str) -> Self {
        Self { socket: Some(socket.into()), ..Self::default() }
    }

    /// Returns what `text` means to the script at this address.
    pub fn resolve(&self, text: &str) -> Result<Self> {
        let (socket, rest) = text.split_once(':').map_or((None, text), |(socket, rest)| (Some(socket), rest));
        let (path, fragment) = rest.split_once('#').unwrap_or((rest, ""));
        if rest.contains(':') || fragment.contains('#') || socket.is_some_and(|socket| socket.contains('#')) {
            return Err(Diagnostic::new(
                Code::InvalidArgument,
                format!("\"{text}\" is not an address of the form [socket:][path][#fragment]"),
            ));
        }
        let name = |text: &str| (!text.is_empty()).then(|| Ustr::from(text));
        Ok(match (socket.and_then(name), path) {
            _ if text == "#" || text.is_empty() => *self,
            (Some(socket), _) => Self { socket: Some(socket), path: name(path), fragment: name(fragment) },
            (None, "" | ".") => Self { fragment: name(fragment), ..*self },
            (None, _) => Self { socket: self.socket, path: Some(self.resolve_path(path)), fragment: name(fragment) },
        })
    }

    /// A path without a leading slash starts in the collection that this address lies in.
    pub fn resolve_path(&self, path: &str) -> Ustr {
        if path.starts_with('/') {
            return path.into();
        }
        let own = self.path.unwrap_or_default().as_str();
        format!("{}/{path}", own.rsplit_once('/').map_or("", |(collection, _)| collection)).into()
    }
}

impl fmt::Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.socket.map_or(Ok(()), |socket| write!(f, "{socket}:"))?;
        self.path.map_or(Ok(()), |path| write!(f, "{path}"))?;
        self.fragment.map_or(Ok(()), |fragment| write!(f, "#{fragment}"))
    }
}

#[cfg(test)]
mod tests {
    use super::Url;

    #[test]
    fn addresses_resolve_from_the_script_that_uses_them() {
        let own = Url::default().resolve("main:/level/hero#script").unwrap();
        for (text, selected) in [
            (".", "main:/level/hero"),
            ("#", "main:/level/hero#script"),
            ("#sprite", "main:/level/hero#sprite"),
            ("enemy#sprite", "main:/level/enemy#sprite"),
            ("/camera", "main:/camera"),
            ("@render:", "@render:"),
        ] {
            assert_eq!(own.resolve(text).unwrap().to_string(), selected);
        }
        assert!(own.resolve("a:b:c").is_err());
    }
}
