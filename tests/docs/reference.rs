//! The annotations cover exactly what is registered, and `docs/lua-api.md` is made from them.

use std::collections::BTreeSet;

use footlight_lua::ANNOTATIONS;

use crate::sandbox::Sandbox;

/// Prints every name in the state of a project and in that of a test, but for Lua's own.
const LISTING: &str = r#"
local function list()
  local names, skipped = {}, {}
  local lua = [[_G _VERSION assert bit collectgarbage coroutine debug error gcinfo getfenv getmetatable io ipairs load loadstring
    math module next os package pairs pcall print rawequal rawget rawset require select setfenv setmetatable string table
    tonumber tostring type unpack xpcall FOOTLIGHT_INLINE]]
  for name in lua:gmatch("%S+") do skipped[name] = true end
  local function add(prefix, fields)
    for name, value in pairs(fields) do
      -- A namespace with a metatable keeps its removed names there, or else answers to any name.
      local meta = type(value) == "table" and getmetatable(value)
      local is_namespace = type(value) == "table" and (not meta or meta.removed) and name ~= "blend_modes"
      if is_namespace and not skipped[prefix .. name] then
        add(prefix .. name .. ".", value)
        add(prefix .. name .. ".", meta and meta.removed or {})
      elseif not skipped[prefix .. name] and name ~= "__index" and not (type(value) == "table" and prefix == "") then
        names[#names + 1] = prefix .. name
      end
    end
  end
  add("", _G)
  return names
end

test("list", function()
  local host = footlight.open({})
  host:step()
  local names = { list(), host:run(list), {} }
  for class, object in pairs({ Host = host, Frame = host:frame(), Commands = host:commands() }) do
    for name in pairs(getmetatable(object)) do names[3][#names[3] + 1] = name ~= "__index" and class .. ":" .. name or nil end
  end
  -- Nodes are userdata, so their methods are found from the error for a property that they lack.
  for class, code in pairs({ Model = "compositor.model()", Render = "compositor.render(1, 1)" }) do
    local message = tostring(select(2, pcall(host.run, host, "return " .. code .. ".nothing")))
    for name in message:match("its methods are ([^\n]*)"):gmatch("[%w_]+") do table.insert(names[3], class .. ":" .. name) end
  end
  for _, group in ipairs(names) do print(table.concat(group, " ")) end
  error("so that it is printed")
end)"#;

struct Function {
    name: String,
    parameters: Vec<String>,
    results: Vec<String>,
    summary: String,
}

fn functions_in(text: &str) -> impl Iterator<Item = Function> {
    text.split("\n\n").filter_map(|block| {
        let tagged = |tag| block.lines().filter_map(move |line| line.strip_prefix(tag));
        Some(Function {
            name: tagged("function ").next()?.split('(').next()?.to_owned(),
            parameters: tagged("---@param ").map(|line| line.split(' ').next().unwrap().to_owned()).collect(),
            results: tagged("---@return ").map(str::to_owned).collect(),
            summary: tagged("---").next()?.to_owned(),
        })
    })
}

/// The fields of the class that is named after the file.
fn constants_in<'a>(namespace: &str, text: &'a str) -> Vec<&'a str> {
    let class = text.split("\n\n").find(|block| block.starts_with(&format!("---@class {namespace}\n")));
    let fields = class.into_iter().flat_map(str::lines).filter_map(|line| line.strip_prefix("---@field "));
    fields.filter(|field| !field.ends_with(" nil")).filter_map(|field| field.split(' ').next()).collect()
}

/// Each file's name and text, in order.
fn annotations() -> BTreeSet<(&'static str, &'static str)> {
    ANNOTATIONS
        .files()
        .map(|file| (file.path().file_stem().unwrap().to_str().unwrap(), file.contents_utf8().unwrap()))
        .collect()
}

#[test]
fn the_annotations_cover_exactly_what_is_registered() {
    let run = Sandbox::with(&[("a_test.lua", LISTING)]).run("test").expect(1, &["so that it is printed"]);
    let printed = run.text.lines().filter_map(|line| line.strip_prefix("  printed: "));
    let registered: BTreeSet<_> = printed.flat_map(str::split_whitespace).map(str::to_owned).collect();
    let mut annotated = BTreeSet::new();
    for (namespace, text) in annotations() {
        annotated.extend(functions_in(text).map(|function| function.name));
        annotated.extend(constants_in(namespace, text).into_iter().map(|name| format!("{namespace}.{name}")));
    }
    assert_eq!(annotated.symmetric_difference(&registered).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_reference_page_is_what_the_annotations_say() {
    let page = std::fs::read_to_string("docs/lua-api.md").unwrap().replace("\r\n", "\n");
    let mut expected = page.split("\n## ").next().unwrap().to_owned();
    for (namespace, text) in annotations() {
        let summary = text.lines().nth(1).unwrap().trim_start_matches("-- ");
        expected += &format!("\n## {}\n\n{summary}\n\n", namespace.replace('_', " "));
        for Function { name, parameters, results, summary } in functions_in(text) {
            let results = if results.is_empty() { String::new() } else { format!(" → `{}`", results.join(", ")) };
            expected += &format!("- `{name}({})`{results}: {summary}\n", parameters.join(", "));
        }
        let constants = constants_in(namespace, text);
        if !constants.is_empty() {
            expected.push_str(&format!("\nConstants: `{}`.\n", constants.join("`, `")));
        }
    }
    if page != expected {
        std::fs::write("docs/lua-api.actual.txt", expected).unwrap();
        panic!("docs/lua-api.md is out of date: move docs/lua-api.actual.txt over it");
    }
}

#[test]
fn the_written_references_leave_no_function_out() {
    let read = |path: &str| std::fs::read_to_string(path).unwrap();
    let pages = read("docs/render-api.md") + &read("docs/steps-and-post.md");
    let sources = ["lua-api/annotations/render.lua", "render-scripts/steps.lua", "render-scripts/post.lua"].map(read);
    let defined = sources.iter().flat_map(|source| source.lines()).filter_map(|line| {
        let function = line.strip_prefix("function ").and_then(|rest| rest.split('(').next());
        function.or_else(|| line.split(" = ").next().filter(|name| name.starts_with("post.")))
    });
    let names: Vec<_> = defined.map(|name| name.replace("Chain:", "chain:")).collect();
    let is_missing = |name: &&String| !["(", "`"].iter().any(|end| pages.contains(&format!("`{name}{end}")));
    assert!(names.len() > 60);
    assert_eq!(names.iter().filter(is_missing).collect::<Vec<_>>(), [""; 0]);
}
