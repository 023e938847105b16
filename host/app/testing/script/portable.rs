//! Functions that a test hands to a project, whose Lua state is another.

use std::collections::HashMap;
use std::ffi::c_void;

use footlight_lua::values::{from_lua, to_lua};
use footlight_lua::{Failure, Outcome, Upvalues};
use footlight_scene::Value;
use mlua::chunk::ChunkMode;
use mlua::{Lua, MultiValue, Table};

/// Copies of Lua values. A function takes along copies of the local variables that it uses.
pub struct Portable {
    /// The values refer to each other by index.
    nodes: Vec<PortableValue>,
    roots: Vec<usize>,
}

enum PortableValue {
    Data(Value),
    Table(Vec<(usize, usize)>),
    Function { bytecode: Vec<u8>, upvalues: Vec<usize> },
}

/// The values that have been met. They wait in a table, since Rust cannot hold many.
struct Visited {
    values: Table,
    /// Each value has the variable that led to it.
    variables: Vec<String>,
    by_address: HashMap<*const c_void, usize>,
}

impl Visited {
    fn index_of(&mut self, value: mlua::Value, variable: &str) -> mlua::Result<usize> {
        let next = self.variables.len();
        let is_shared = value.is_table() || value.is_function();
        let index = if is_shared { *self.by_address.entry(value.to_pointer()).or_insert(next) } else { next };
        if index == next {
            self.values.raw_set(index, value)?;
            self.variables.push(variable.to_owned());
        }
        Ok(index)
    }
}

impl Portable {
    pub fn pack(lua: &Lua, values: impl IntoIterator<Item = mlua::Value>) -> Outcome<Self> {
        let mut visited = Visited { values: lua.create_table()?, variables: Vec::new(), by_address: HashMap::new() };
        let mut nodes = Vec::new();
        let roots = values.into_iter().map(|value| visited.index_of(value, "")).collect::<mlua::Result<_>>()?;
        while let Some(variable) = visited.variables.get(nodes.len()).cloned() {
            let value = visited.values.raw_get(nodes.len())?;
            nodes.push(pack_one(lua, &value, &variable, &mut visited).map_err(|Failure(error)| match &*variable {
                "" => error,
                _ => {
                    error.with_note(format!("it is in `{variable}`, which a function that goes into the project uses"))
                }
            })?);
        }
        Ok(Self { nodes, roots })
    }

    pub fn unpack(&self, lua: &Lua) -> mlua::Result<MultiValue> {
        let create = |node: &PortableValue| match node {
            PortableValue::Data(value) => to_lua(lua, value),
            PortableValue::Table(_) => lua.create_table().map(mlua::Value::Table),
            // This process compiled the bytecode from text, so it is sound.
            PortableValue::Function { bytecode, .. } => {
                lua.load(bytecode).set_mode(ChunkMode::Binary).into_function().map(mlua::Value::Function)
            }
        };
        let values = lua.create_table()?;
        for (index, node) in self.nodes.iter().enumerate() {
            values.raw_set(index, create(node)?)?;
        }
        let value = |index: usize| values.raw_get::<mlua::Value>(index);
        for (index, node) in self.nodes.iter().enumerate() {
            match (node, value(index)?) {
                (PortableValue::Table(entries), mlua::Value::Table(table)) => {
                    for &(key, item) in entries {
                        table.raw_set(value(key)?, value(item)?)?;
                    }
                }
                (PortableValue::Function { upvalues, .. }, mlua::Value::Function(function)) => {
                    for (slot, &item) in (1..).zip(upvalues) {
                        Upvalues::set(lua, &function, slot, value(item)?)?;
                    }
                }
                _ => {}
            }
        }
        self.roots.iter().map(|&root| value(root)).collect()
    }
}

fn pack_one(lua: &Lua, value: &mlua::Value, variable: &str, visited: &mut Visited) -> Outcome<PortableValue> {
    match value {
        mlua::Value::Table(table) => {
            let entries = table.pairs().map(|pair| {
                pair.and_then(|(key, item)| Ok((visited.index_of(key, variable)?, visited.index_of(item, variable)?)))
            });
            Ok(PortableValue::Table(entries.collect::<mlua::Result<_>>()?))
        }
        mlua::Value::Function(function) if function.info().source.is_some_and(|source| source.starts_with('@')) => {
            let upvalues = Upvalues::of(lua, function)?.into_iter().map(|(name, value)| visited.index_of(value, &name));
            let upvalues = upvalues.collect::<mlua::Result<_>>()?;
            Ok(PortableValue::Function { bytecode: function.dump(false), upvalues })
        }
        mlua::Value::Function(_) => {
            Err(Failure::new("a built-in function cannot go into a project; use its global name there"))
        }
        _ => from_lua(value).map(PortableValue::Data),
    }
}
