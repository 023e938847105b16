//! `render.constant_buffer`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use footlight_base::{Code, Log};
use footlight_compositor::{Material, UniformValue, Uniforms};
use glam::{Mat4, Quat, Vec3, Vec4};
use mlua::{IntoLua, MetaMethod, UserData, UserDataMethods};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::bind::{Arg, List, Module, args, not_a_number, read, refuse};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::{Out, out};

struct BufferContents {
    /// Each draw keeps the uniforms as they are, and a later change makes a copy.
    uniforms: Rc<Uniforms>,
    /// Earlier copies, the oldest first. Once its draws have run, each is used again.
    spares: VecDeque<Rc<Uniforms>>,
    /// The names that were given a table.
    arrays: Vec<Ustr>,
    engine: Engine,
    /// Outside strict mode, a buffer that has had its warning need not look for its draws again.
    has_warned: bool,
}

const MAX_ARRAY_LENGTH: usize = Material::MAX_ARRAY_LENGTH;

#[derive(Clone)]
struct ConstantBuffer(Rc<RefCell<BufferContents>>);

/// What a script gets for `buffer.name` where that is an array.
struct ArrayView(ConstantBuffer, Ustr);

/// A buffer's values at the time of a call.
pub struct Snapshot(pub Rc<Uniforms>);

/// The numbers of one number, vector or matrix.
struct Element(SmallVec<[f32; 16]>);

args! {
    Snapshot, "what `render.constant_buffer` returns", |value| {
        value.as_userdata()?.borrow::<ConstantBuffer>().ok().map(|buffer| Self(buffer.0.borrow().uniforms.clone()))
    };
    Element, "a number, a vector, a matrix4 or a list of numbers", |value| {
        let numbers = |numbers: &[f32]| Self(numbers.into());
        (Vec4::read(value).or(Quat::read(value).map(Vec4::from)).map(|vector| numbers(vector.as_ref())))
            .or_else(|| Mat4::read(value).map(|matrix| numbers(matrix.as_ref())))
            .or_else(|| Vec3::read(value).map(|vector| numbers(vector.as_ref())))
            .or_else(|| f32::read(value).or(value.as_boolean().map(f32::from)).map(|number| numbers(&[number])))
            .or_else(|| List::read(value).filter(|list| !list.0.is_empty()).map(|list| numbers(&list.0)))
    };
    UniformValue, "a number, a vector, a matrix4 or a list of one of them", |value| match List::<Element>::read(value) {
        Some(List(elements)) => {
            let width = elements.first().map_or(4, |first| first.0.len());
            let numbers: Vec<f32> = elements.iter().flat_map(|element| element.0.iter().copied()).collect();
            elements.iter().all(|element| element.0.len() == width).then(|| Self::new(width, &numbers))
        }
        None => Element::read(value).map(|element| Self::new(element.0.len(), &element.0)),
    };
}

pub fn install(render: &Module<Engine>) -> Outcome {
    render.add("constant_buffer()", |call, ()| {
        Ok(ConstantBuffer(Rc::new(
            BufferContents {
                uniforms: Rc::default(),
                spares: VecDeque::new(),
                arrays: Vec::new(),
                engine: Engine::clone(call),
                has_warned: false,
            }
            .into(),
        )))
    })
}

impl UserData for ConstantBuffer {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Index, |lua, buffer, name: mlua::Value| {
            let name = read("a constant's name", &name)?;
            if buffer.0.borrow().arrays.contains(&name) {
                return ArrayView(buffer.clone(), name).into_lua(lua);
            }
            buffer.element(name, 1)?.into_lua(lua)
        });
        methods.add_meta_method(MetaMethod::NewIndex, |lua, buffer, (name, value): (mlua::Value, mlua::Value)| {
            let is_hash = !name.is_string();
            let name: Ustr = read("a constant's name", &name)?;
            let uniform = read::<UniformValue>(&name, &value)?;
            let contents = &mut *buffer.0.borrow_mut();
            if is_hash {
                refuse(lua, Code::RefusedArgument, "a constant's name must be a string")?;
            }
            let first = value.as_table().map(|list| list.raw_get(1)).transpose()?;
            check_element(&contents.engine.log, name, first.as_ref().unwrap_or(&value))?;
            contents.arrays.retain(|&array| array != name);
            if value.is_table() {
                contents.arrays.push(name);
            }
            if contents.uniforms.get(name) != Some(&uniform) {
                contents.edit(|uniforms| uniforms.set(name, uniform));
            }
            // A table may have gaps, which a list stops at.
            let Some(table) = value.as_table() else { return Ok(()) };
            let length = table.sequence_values::<mlua::Value>().count();
            table.for_each(|key: mlua::Value, element: mlua::Value| {
                let position: usize = read("an index", &key)?;
                if !(1..=length).contains(&position) {
                    contents.set_element(name, position, read(&name, &element)?)?;
                }
                Ok(())
            })
        });
    }
}

impl UserData for ArrayView {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods
            .add_meta_method(MetaMethod::Index, |_, Self(buffer, name), position| Ok(buffer.element(*name, position)?));
        methods.add_meta_method(MetaMethod::NewIndex, |_, Self(buffer, name), (position, value): (_, mlua::Value)| {
            Ok(buffer.0.borrow_mut().set_element(*name, position, read(name, &value)?)?)
        });
        methods.add_meta_method(MetaMethod::Len, |lua, Self(buffer, name), ()| {
            refuse(lua, Code::RefusedArgument, "an array in a constant buffer has no length")?;
            Ok(buffer.0.borrow().uniforms.get(*name).map_or(0, |array| array.elements().len()))
        });
    }
}

impl ConstantBuffer {
    /// `position` counts from 1.
    fn element(&self, name: Ustr, position: usize) -> Outcome<Out> {
        let contents = self.0.borrow();
        let array =
            contents.uniforms.get(name).ok_or_else(|| Failure::new(format!("the constant `{name}` is not set")))?;
        let element = array.elements().nth(position.wrapping_sub(1));
        element.map(out).ok_or_else(|| Failure::new(format!("`{name}[{position}]` is not set")))
    }
}

impl BufferContents {
    /// Defold's draws hold their buffer by reference, so in strict mode those that wait see the change too.
    fn edit<T>(&mut self, edit: impl FnOnce(&mut Uniforms) -> T) -> T {
        if Rc::strong_count(&self.uniforms) == 1 {
            return edit(Rc::make_mut(&mut self.uniforms));
        }
        let is_free = self.spares.front().is_some_and(|oldest| Rc::strong_count(oldest) == 1);
        let mut copy = is_free.then(|| self.spares.pop_front()).flatten().unwrap_or_default();
        Rc::make_mut(&mut copy).copy(&self.uniforms);
        let result = edit(Rc::make_mut(&mut copy));
        let old = std::mem::replace(&mut self.uniforms, copy);
        let log = &self.engine.log;
        if !self.has_warned && self.engine.world().pipeline.holds_constants(&old) {
            if log.diverges(
                Code::ReusedConstantBuffer,
                "shows this change in the earlier draws of this buffer too; give each draw its own",
            ) {
                self.engine.world().pipeline.replace_constants(&old, &self.uniforms);
            }
            self.has_warned = !log.is_strict();
        }
        self.spares.push_back(old);
        result
    }

    fn set_element(&mut self, name: Ustr, position: usize, Element(numbers): Element) -> Outcome {
        if !(1..=MAX_ARRAY_LENGTH).contains(&position) {
            return Err(Failure::new(format!(
                "an index into `{name}` must be from 1 to {MAX_ARRAY_LENGTH}, not {position}"
            )));
        }
        self.edit(|uniforms| {
            let Some(array) = uniforms.get_mut(name) else { return Ok(()) };
            // The first element of an empty array decides what it holds.
            if array.numbers().is_empty() {
                *array = UniformValue::new(numbers.len(), &[]);
            }
            if array.width() != numbers.len() {
                return Err(Failure::new(format!("the elements of `{name}` must all be of one kind")));
            }
            array.element_mut(position - 1).copy_from_slice(&numbers);
            Ok(())
        })
    }
}

/// Defold takes only a vector4 or a matrix4. The uniforms of parts, whose names start with `u_`, take more.
fn check_element(log: &Log, name: Ustr, element: &mlua::Value) -> Outcome {
    if element.is_nil() || Vec4::read(element).is_some() || Mat4::read(element).is_some() {
        return Ok(
            not_a_number(element).map_or(Ok(()), |(code, why)| log.refuse(code, format_args!("`{name}` {why}")))?
        );
    }
    log.extension("a constant that is no vector4 or matrix4", || log.running_line());
    if !name.starts_with("u_") {
        log.refuse(Code::RefusedArgument, format_args!("the constant `{name}` must be a vector4 or a matrix4"))?;
    }
    Ok(())
}
