//! Parses GLSL's declarations and blocks, to tell what each name in it refers to.
//!
//! A part is no translation unit: its snippets may leave a block open, and it may use macros and both branches of an
//! `#if`. The GLSL crates take none of that, so this parser follows the grammar only as far as scope goes.

use std::ops::Range;

const QUALIFIERS: [&str; 19] = [
    "attribute",
    "centroid",
    "const",
    "flat",
    "highp",
    "in",
    "inout",
    "invariant",
    "layout",
    "lowp",
    "mediump",
    "noperspective",
    "out",
    "precise",
    "readonly",
    "smooth",
    "uniform",
    "varying",
    "writeonly",
];
const KEYWORDS: [&str; 15] = [
    "break",
    "case",
    "continue",
    "default",
    "defined",
    "discard",
    "do",
    "else",
    "for",
    "if",
    "precision",
    "return",
    "struct",
    "switch",
    "while",
];

/// One place where a name stands. The names of fields and swizzles are left out.
#[derive(Clone, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
    pub is_call: bool,
    pub meaning: Meaning<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning<'a> {
    Declares(Symbol<'a>),
    Uses(Symbol<'a>),
    /// Nothing that the parser has read declares it here.
    Free,
    /// It stands in a directive, so what it means depends on where a macro is used.
    InDirective,
}

#[derive(Clone, Copy, Debug)]
pub struct Symbol<'a> {
    pub name: &'a str,
    pub type_name: &'a str,
    pub kind: SymbolKind,
    /// Whether it is a global or stands directly in `main`, where the code of other parts can see it.
    pub is_outer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Variable,
    Function,
    TypeOrMacro,
}

impl Symbol<'_> {
    pub fn answers(&self, name: &str, is_call: bool) -> bool {
        self.name == name && self.kind != if is_call { SymbolKind::Variable } else { SymbolKind::Function }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockKind {
    Outer,
    Braces,
    Fields,
    /// The parameters of a function or the variables of a `for`, which last until the statement after them ends.
    Header,
}

struct Block<'a> {
    kind: BlockKind,
    symbols: Vec<Symbol<'a>>,
}

/// The parser keeps its blocks from one piece of text to the next.
pub struct Parser<'a> {
    blocks: Vec<Block<'a>>,
    /// This many round and square brackets are open.
    nesting: usize,
    /// A declaration of this type is under way, at this nesting, and a comma goes on with it.
    declaring: Option<(&'a str, usize)>,
    /// A variable comes into scope only after its initialiser.
    pending: Option<Symbol<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Token<'a> {
    text: &'a str,
    start: usize,
}

impl Default for Parser<'_> {
    fn default() -> Self {
        Self {
            blocks: vec![Block { kind: BlockKind::Outer, symbols: Vec::new() }],
            nesting: 0,
            declaring: None,
            pending: None,
        }
    }
}

impl<'a> Parser<'a> {
    /// Reads text that has no comments, and lists its names in order.
    pub fn read(&mut self, text: &'a str) -> Vec<Name<'a>> {
        let (code, directives) = tokenize(text);
        let mut names = Vec::new();
        let mut directives = directives.into_iter().peekable();
        for index in 0..=code.len() {
            let start = code.get(index).map_or(usize::MAX, |token| token.start);
            while let Some(directive) = directives.next_if(|directive| directive[0].start < start) {
                self.read_directive(&directive, &mut names);
            }
            let around = |offset: isize| {
                index.checked_add_signed(offset).and_then(|at| code.get(at)).map_or("", |token| token.text)
            };
            match code.get(index) {
                Some(&token) if is_name(token.text) => names.extend(self.read_name(token, &code[..index], around(1))),
                Some(token) => self.read_mark(token.text, [around(-2), around(-1), around(1)]),
                None => {}
            }
        }
        names
    }

    fn read_directive(&mut self, tokens: &[Token<'a>], names: &mut Vec<Name<'a>>) {
        let kind = tokens.get(1).map_or("", |token| token.text);
        for index in (2..tokens.len()).filter(|&index| is_name(tokens[index].text) && tokens[index - 1].text != ".") {
            let token = tokens[index];
            let mut meaning = Meaning::InDirective;
            if kind == "define" && index == 2 {
                let symbol = Symbol { name: token.text, type_name: "", kind: SymbolKind::TypeOrMacro, is_outer: true };
                self.blocks[0].symbols.push(symbol);
                meaning = Meaning::Declares(symbol);
            }
            names.push(token.named(tokens.get(index + 1).is_some_and(|next| next.text == "("), meaning));
        }
    }

    fn read_name(&mut self, token: Token<'a>, before: &[Token<'a>], next: &str) -> Option<Name<'a>> {
        let previous = before.last().map_or("", |token| token.text);
        if previous == "." {
            return None;
        }
        let is_call = next == "(";
        let Some(type_name) = self.declared_type(before, next) else {
            let mut symbols = self.blocks.iter().rev().flat_map(|block| block.symbols.iter().rev());
            let found = symbols.find(|symbol| symbol.answers(token.text, is_call));
            return Some(token.named(is_call, found.copied().map_or(Meaning::Free, Meaning::Uses)));
        };
        let block = self.blocks.last_mut()?;
        let kind = match (type_name, is_call) {
            ("struct", _) => SymbolKind::TypeOrMacro,
            (_, true) => SymbolKind::Function,
            _ => SymbolKind::Variable,
        };
        let symbol = Symbol { name: token.text, type_name, kind, is_outer: block.kind == BlockKind::Outer };
        if kind == SymbolKind::Variable {
            self.declaring = Some((type_name, self.nesting));
            if block.kind == BlockKind::Fields {
                return None;
            }
            self.pending = Some(symbol);
        } else {
            block.symbols.push(symbol);
        }
        if kind == SymbolKind::Function {
            self.open(BlockKind::Header);
        }
        Some(token.named(false, Meaning::Declares(symbol)))
    }

    /// Returns the type of the name after these tokens, if that is being declared. Only there does a name follow a name.
    fn declared_type(&self, before: &[Token<'a>], next: &str) -> Option<&'a str> {
        let previous = before.last()?.text;
        match previous {
            "struct" => Some(previous),
            _ if !["=", ";", ",", "(", ")", "["].contains(&next) => None,
            "]" => before.rsplit(|token| token.text == "[").nth(1)?.last().map(|token| token.text),
            "," | "}" => {
                self.declaring.filter(|&(_, nesting)| nesting == self.nesting && next != "(").map(|found| found.0)
            }
            _ => is_name(previous).then_some(previous),
        }
    }

    fn read_mark(&mut self, mark: &str, [earlier, previous, next]: [&'a str; 3]) {
        match mark {
            "(" | "[" => {
                if previous == "for" {
                    self.open(BlockKind::Header);
                }
                self.nesting += 1;
            }
            ")" | "]" | "," | ";" => {
                if self.declaring.is_some_and(|(_, nesting)| nesting >= self.nesting) {
                    if let Some((symbol, block)) = self.pending.take().zip(self.blocks.last_mut()) {
                        block.symbols.push(symbol);
                    }
                    self.declaring.take_if(|_| mark != ",");
                }
                self.nesting = self.nesting.saturating_sub(usize::from(mark == ")" || mark == "]"));
            }
            "{" if previous == "=" || self.nesting > 0 => self.nesting += 1,
            "}" if self.nesting > 0 => self.nesting -= 1,
            "{" => {
                self.open(if [earlier, previous].contains(&"struct") { BlockKind::Fields } else { BlockKind::Braces })
            }
            "}" => {
                let closed = self.blocks.pop_if(|block| block.kind != BlockKind::Outer);
                // Variables of a struct's type may follow its fields.
                self.declaring = closed.filter(|block| block.kind == BlockKind::Fields).map(|_| ("", 0));
            }
            _ => {}
        }
        if matches!(mark, ";" | "}") && self.nesting == 0 && next != "else" {
            while self.blocks.pop_if(|block| block.kind == BlockKind::Header).is_some() {}
        }
    }

    fn open(&mut self, kind: BlockKind) {
        self.blocks.push(Block { kind, symbols: Vec::new() });
    }
}

impl<'a> Token<'a> {
    fn named(self, is_call: bool, meaning: Meaning<'a>) -> Name<'a> {
        Name { text: self.text, range: self.start..self.start + self.text.len(), is_call, meaning }
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && !QUALIFIERS.contains(&word)
        && !KEYWORDS.contains(&word)
}

/// Returns the tokens of the code, and apart from them those of each directive.
fn tokenize(text: &str) -> (Vec<Token<'_>>, Vec<Vec<Token<'_>>>) {
    let (mut code, mut directives) = (Vec::new(), Vec::<Vec<_>>::new());
    let (mut start, mut is_continued) = (0, false);
    for line in text.split_inclusive('\n') {
        let starts_directive = !is_continued && line.trim_start().starts_with('#');
        if starts_directive {
            directives.push(Vec::new());
        }
        let is_directive = starts_directive || is_continued;
        let tokens = directives.last_mut().filter(|_| is_directive).unwrap_or(&mut code);
        for piece in super::tokens::pieces(line) {
            tokens.extend((!piece.trim().is_empty()).then_some(Token { text: piece, start }));
            start += piece.len();
        }
        is_continued = is_directive && line.trim_end().ends_with('\\');
    }
    (code, directives)
}

/// Replaces each of `names` for which `replacement` has something. It gets the name's index.
pub fn rewrite(text: &str, names: &[Name], mut replacement: impl FnMut(usize) -> Option<String>) -> String {
    let (mut rewritten, mut done) = (String::with_capacity(text.len()), 0);
    for (index, name) in names.iter().enumerate() {
        if let Some(new) = replacement(index) {
            rewritten.extend([&text[done..name.range.start], &new]);
            done = name.range.end;
        }
    }
    rewritten + &text[done..]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Marks each `x` as declared (D), bound to a global (G) or to a local (L), or free (F).
    fn marked(text: &str) -> String {
        let mark = |name: &Name| match name.meaning {
            Meaning::Declares(_) => 'D',
            Meaning::Uses(symbol) if symbol.is_outer => 'G',
            Meaning::Uses(_) => 'L',
            Meaning::Free | Meaning::InDirective => 'F',
        };
        Parser::default().read(text).iter().filter(|name| name.text == "x").map(mark).collect()
    }

    #[test]
    fn a_name_is_in_scope_from_after_its_initialiser_to_the_end_of_its_block() {
        assert_eq!(marked("float x = x; { vec2 a = vec2(1, x), x = a.x; f(x); } x;"), "DFGDLG");
        assert_eq!(marked("for (int x = 0; x < 2; x++) if (a) { x; } else x; x;"), "DLLLLF");
        assert_eq!(marked("float f(in float a, vec2 x[2]) { return x[0].x; } x;"), "DLF");
        assert_eq!(marked("float[2] x = float[](x, 1.0); x;"), "DFG");
    }

    #[test]
    fn fields_are_no_names_and_a_call_finds_no_variable() {
        assert_eq!(marked("struct S { float a, x; } x; x.x;"), "DG");
        assert_eq!(marked("float x; x(1);\n#define x 2\n"), "DFD");
    }
}
