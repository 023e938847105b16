//! Finds the calls by which an extension's C or C++ gives Lua a namespace.

use super::Functions;
use std::sync::LazyLock;

use regex_lite::Regex;

const DESKTOP_MACROS: [&str; 7] =
    ["DM_PLATFORM_LINUX", "DM_PLATFORM_OSX", "DM_PLATFORM_WINDOWS", "_WIN32", "__linux__", "__APPLE__", "__MACH__"];
const OTHER_MACROS: [&str; 6] = [
    "DM_PLATFORM_HTML5",
    "DM_PLATFORM_ANDROID",
    "DM_PLATFORM_IOS",
    "DM_PLATFORM_SWITCH",
    "__EMSCRIPTEN__",
    "__ANDROID__",
];

pub struct Registration {
    pub name: String,
    pub functions: Functions,
    pub is_on_desktop: bool,
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

pub fn registrations(sources: &[String]) -> Vec<Registration> {
    static CALL: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"^[^/]*luaL_(?:register|openlib)\s*\([^,]+,\s*([^,]+?)\s*,\s*(\w+)"#));
    let mut found = Vec::new();
    for source in sources.iter().filter(|source| source.contains("luaL_register") || source.contains("luaL_openlib")) {
        let mut conditions = Conditions::default();
        for line in source.lines() {
            conditions.follow(line);
            if let Some(call) = line.contains("luaL_").then(|| CALL.captures(line)).flatten()
                && let Some(name) = expand(&call[1], source, sources)
            {
                found.push(Registration {
                    name,
                    functions: functions_in(source, &call[2], sources),
                    is_on_desktop: conditions.may_hold(),
                });
            }
        }
    }
    found
}

/// Follows macros and constants to the string that an expression stands for. The call's own file is searched first.
fn expand(expression: &str, own: &str, sources: &[String]) -> Option<String> {
    const MAX_DEPTH: usize = 8;
    let mut text = expression.to_owned();
    let mut is_quoted_by_macro = false;
    for _ in 0..MAX_DEPTH {
        if let Some(literal) = text.strip_prefix('"') {
            return literal.split('"').next().map(str::to_owned);
        }
        is_quoted_by_macro |= text.contains('(');
        let word = text.rsplit('(').next()?.trim_end_matches([')', ' ']).trim();
        let definition = Regex::new(&format!(
            r"(?:#\s*define\s+{0}[ \t]+|\b{0}(?:\[\])?\s*=\s*)([^\s;]+)",
            regex_lite::escape(word)
        ))
        .ok()?;
        let mut texts =
            std::iter::once(own).chain(sources.iter().map(String::as_str)).filter(|text| text.contains(word));
        match texts.find_map(|text| definition.captures(text)) {
            Some(found) => text = found[1].to_owned(),
            None => return is_quoted_by_macro.then(|| word.to_owned()),
        }
    }
    None
}

/// Lists the functions in the `luaL_reg` array of this name.
fn functions_in(source: &str, array: &str, sources: &[String]) -> Functions {
    static ENTRY: LazyLock<Regex> = LazyLock::new(|| pattern(r#"\{\s*"(\w+)"\s*,\s*&?(?:\w+::)*(\w+)"#));
    let body = source.split_once(&format!("{array}[]")).and_then(|(_, rest)| rest.split("};").next());
    let results = |name: &str| {
        let mut texts = std::iter::once(source).chain(sources.iter().map(String::as_str));
        texts.find_map(|text| body_of(text, name)).map(results_of).unwrap_or_default()
    };
    ENTRY.captures_iter(body.unwrap_or_default()).map(|entry| (entry[1].to_owned(), results(&entry[2]))).collect()
}

/// Returns the body of the C function of this name, if the source defines it.
fn body_of<'a>(source: &'a str, name: &str) -> Option<&'a str> {
    source.match_indices(name).find_map(|(at, _)| {
        let (parameters, rest) = source[at + name.len()..].trim_start().strip_prefix('(')?.split_once(')')?;
        let body = rest
            .trim_start()
            .strip_prefix('{')
            .filter(|_| parameters.contains("lua_State") && source[..at].ends_with([' ', ':']))?;
        let mut depth = 1;
        let end = body.find(|character| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            depth == 0
        });
        Some(&body[..end?])
    })
}

/// Guesses the types of a C function's results from what it leaves on Lua's stack before its last `return`.
fn results_of(body: &str) -> Vec<String> {
    let mut stack = Vec::new();
    let mut count = 0;
    let mut words =
        body.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty());
    while let Some(word) = words.next() {
        match word {
            "return" => count = words.next().and_then(|number| number.parse().ok()).unwrap_or(count),
            "lua_pushnumber" | "lua_pushinteger" => stack.push("number"),
            "lua_pushboolean" => stack.push("boolean"),
            "lua_pushstring" | "lua_pushlstring" => stack.push("string"),
            "lua_newtable" | "lua_createtable" => stack.push("table"),
            "PushHash" => stack.push("hash"),
            "PushMatrix4" => stack.push("matrix4"),
            "PushQuat" => stack.push("quat"),
            "PushVector3" => stack.push("vector3"),
            "PushVector4" => stack.push("vector4"),
            "lua_setfield" | "lua_rawseti" => stack.truncate(stack.len().saturating_sub(1)),
            "lua_settable" | "lua_rawset" => stack.truncate(stack.len().saturating_sub(2)),
            _ => {}
        }
    }
    stack[stack.len().saturating_sub(count)..].iter().map(|&kind| kind.to_owned()).collect()
}

/// The `#if`s around a line. Each is true or false on a desktop, or `None` where that is unknown.
#[derive(Default)]
struct Conditions(Vec<Option<bool>>);

impl Conditions {
    fn follow(&mut self, line: &str) {
        let Some(directive) = line.trim_start().strip_prefix('#').map(str::trim_start) else { return };
        if directive.starts_with("if") {
            self.0.push(on_desktop(directive));
        } else if directive.starts_with("endif") {
            self.0.pop();
        } else if let Some(last) = self.0.last_mut().filter(|_| directive.starts_with("el")) {
            // One desktop system's `#else` may be another's branch.
            *last = if directive.starts_with("elif") { on_desktop(directive) } else { None };
        }
    }

    fn may_hold(&self) -> bool {
        !self.0.contains(&Some(false))
    }
}

fn on_desktop(directive: &str) -> Option<bool> {
    let mentions = |names: &[&str]| names.iter().any(|name| directive.contains(name));
    let is_negated = directive.starts_with("ifndef") || directive.contains('!');
    (mentions(&OTHER_MACROS) && !mentions(&DESKTOP_MACROS)).then_some(is_negated)
}
