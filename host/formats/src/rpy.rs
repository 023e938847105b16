//! The shaders that a Ren'Py `.rpy` file registers. No Python is run, so only calls that are written out are read.

/// One call of `renpy.register_shader` or `renpy.register_textshader`.
#[derive(Debug)]
pub struct Registration {
    pub line: u32,
    pub is_text_shader: bool,
    /// The name and the keywords are `None` where the call is not all literals.
    pub arguments: Option<(String, Vec<(String, Literal)>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// A string comes with the line on which it starts.
    Text(String, u32),
    Number(f32),
    /// This is a tuple or a list.
    List(Vec<Literal>),
    /// This is `True`, `False` or `None`.
    Constant,
}

/// Lists nest no deeper than this.
const MAX_DEPTH: usize = 8;

pub fn registrations(text: &str) -> Vec<Registration> {
    let mut reader = Reader { rest: text, line: 1 };
    let mut found = Vec::new();
    while let Some(first) = reader.peek() {
        let (line, before) = (reader.line, reader.rest.len());
        if reader.string().is_some() {
            continue;
        }
        let word = reader.word();
        let function = word.rsplit('.').next().unwrap_or_default();
        if word == "def" {
            reader.word();
        } else if matches!(function, "register_shader" | "register_textshader") && reader.take("(") {
            let mut call = reader.clone();
            found.push(Registration {
                line,
                is_text_shader: function == "register_textshader",
                arguments: call.arguments(),
            });
        } else if reader.rest.len() == before {
            reader.advance(first.len_utf8());
        }
    }
    found
}

#[derive(Clone)]
struct Reader<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Reader<'a> {
    fn advance(&mut self, length: usize) -> &'a str {
        let passed;
        (passed, self.rest) = self.rest.split_at(length);
        self.line += passed.matches('\n').count() as u32;
        passed
    }

    /// Passes over space and comments, and returns the next character.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.advance(self.rest.len() - self.rest.trim_start().len());
            if !self.rest.starts_with('#') {
                return self.rest.chars().next();
            }
            self.advance(self.rest.find('\n').unwrap_or(self.rest.len()));
        }
    }

    fn take(&mut self, mark: &str) -> bool {
        self.peek();
        self.rest.starts_with(mark) && !self.advance(mark.len()).is_empty()
    }

    /// Reads a name, which may have dots, or a number.
    fn word(&mut self) -> &'a str {
        self.peek();
        self.advance(
            self.rest.find(|next: char| !next.is_alphanumeric() && !"_.-".contains(next)).unwrap_or(self.rest.len()),
        )
    }

    fn string(&mut self) -> Option<String> {
        self.peek();
        let prefix = usize::from(self.rest.starts_with(['r', 'u']));
        let quote = ["\"\"\"", "\'\'\'", "\"", "'"].into_iter().find(|quote| self.rest[prefix..].starts_with(quote))?;
        let (body, is_raw) = (&self.rest[prefix + quote.len()..], self.rest.starts_with('r'));
        let mut text = String::new();
        let mut characters = body.char_indices();
        while let Some((at, character)) = characters.next() {
            if body[at..].starts_with(quote) {
                self.advance(prefix + at + 2 * quote.len());
                return Some(text);
            }
            match character {
                '\n' if quote.len() == 1 => return None,
                '\r' => {}
                '\\' => match characters.next()?.1 {
                    'n' if !is_raw => text.push('\n'),
                    't' if !is_raw => text.push('\t'),
                    '\n' if !is_raw => {}
                    plain @ ('\\' | '"' | '\'') if !is_raw => text.push(plain),
                    other => text.extend(['\\', other]),
                },
                other => text.push(other),
            }
        }
        None
    }

    fn literal(&mut self, depth: usize) -> Option<Literal> {
        self.peek();
        let line = self.line;
        if let Some(mut text) = self.string() {
            while let Some(more) = if self.take("+") { Some(self.string()?) } else { self.string() } {
                text += &more;
            }
            return Some(Literal::Text(text, line));
        }
        let Some((_, close)) =
            [("(", ")"), ("[", "]")].into_iter().find(|(open, _)| depth < MAX_DEPTH && self.take(open))
        else {
            return match self.word() {
                "True" | "False" | "None" => Some(Literal::Constant),
                number => number.parse().ok().map(Literal::Number),
            };
        };
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(self.literal(depth + 1)?);
            // Round brackets around one value, with no comma, only group it.
            if !self.take(",") && items.len() == 1 && close == ")" {
                return items.pop().filter(|_| self.take(close));
            }
        }
        Some(Literal::List(items))
    }

    fn arguments(&mut self) -> Option<(String, Vec<(String, Literal)>)> {
        let mut name = self.literal(0);
        let mut keywords = Vec::new();
        while self.take(",") && self.peek() != Some(')') {
            let keyword = self.word();
            self.take("=").then_some(())?;
            // This one names a Python function, which only decides when Ren'Py redraws.
            let value = if keyword == "adjust_function" && !self.word().is_empty() {
                Literal::Constant
            } else {
                self.literal(0)?
            };
            keywords.push((keyword.to_owned(), value));
        }
        match name.take_if(|_| self.take(")"))? {
            Literal::Text(name, _) => Some((name, keywords)),
            _ => None,
        }
    }
}
