//! `buffer`.

use std::rc::Rc;

use footlight_assets::{DataBuffer, NumberType, StreamDesc};
use footlight_base::Code;
use mlua::{MetaMethod, UserData, UserDataMethods};
use ustr::Ustr;

use crate::bind::{Fields, List, LuaConstant, Module, Tables, args, constants};
use crate::engine::Engine;
use crate::sandbox::Outcome;

constants! {
    NumberType, "buffer.VALUE_TYPE_" {
        UINT8 = 0 => Self::U8,
        UINT16 = 1 => Self::U16,
        UINT32 = 2 => Self::U32,
        UINT64 = 3 => Self::U64,
        INT8 = 4 => Self::I8,
        INT16 = 5 => Self::I16,
        INT32 = 6 => Self::I32,
        INT64 = 7 => Self::I64,
        FLOAT32 = 8 => Self::F32,
    }
}

#[derive(Clone)]
pub struct LuaBuffer(pub Rc<DataBuffer>);

/// One stream of a buffer, which scripts index from 1.
#[derive(Clone)]
struct LuaStream(Rc<DataBuffer>, usize);

args! {
    LuaBuffer, "a buffer", |value| value.as_userdata()?.borrow::<Self>().ok().map(|buffer| buffer.clone());
    LuaStream, "a stream", |value| value.as_userdata()?.borrow::<Self>().ok().map(|stream| stream.clone());
}

impl LuaBuffer {
    /// Makes a buffer whose one stream, `data`, has a file's bytes.
    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        Self(DataBuffer::with_bytes(
            vec![StreamDesc { name: "data".into(), kind: NumberType::U8, components: 1 }],
            bytes,
        ))
    }
}

impl UserData for LuaBuffer {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Len, |_, buffer, ()| Ok(buffer.0.count()));
        methods.add_meta_method(MetaMethod::ToString, |_, Self(buffer), ()| {
            let streams: Vec<_> = buffer.streams().iter().map(describe_stream).collect();
            // Defold's first buffer has this handle, and no function takes one.
            Ok(format!(
                "buffer.buffer(count = {}, version = {}, handle = 65536, {})",
                buffer.count(),
                buffer.revision(),
                streams.join(", ")
            ))
        });
    }
}

impl UserData for LuaStream {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        let index = |position: i64| (position as usize).wrapping_sub(1);
        methods.add_meta_method(MetaMethod::Len, |_, Self(buffer, stream), ()| Ok(buffer.stream_length(*stream)));
        methods.add_meta_method(MetaMethod::ToString, |_, Self(buffer, stream), ()| {
            Ok(format!("buffer.bufferstream({})", describe_stream(&buffer.streams()[*stream])))
        });
        methods.add_meta_method(MetaMethod::Index, move |_, Self(buffer, stream), position| {
            buffer.get(*stream, index(position)).map_err(mlua::Error::external)
        });
        methods.add_meta_method(MetaMethod::NewIndex, move |_, Self(buffer, stream), (position, number)| {
            buffer.set(*stream, index(position), number).map_err(mlua::Error::external)
        });
    }
}

fn describe_stream(StreamDesc { name, kind, components }: &StreamDesc) -> String {
    format!("{{ hash(\"{name}\"), buffer.VALUE_TYPE_{}, {components} }}", kind.name())
}

pub fn install(buffer: &Module<Engine>) -> Outcome {
    buffer.constants::<NumberType>("VALUE_TYPE_")?;
    buffer.add("create(element_count, declaration)", |_, (count, declared): (u32, Tables)| {
        let stream = |fields: Fields| {
            Ok(StreamDesc {
                name: fields.get("name")?,
                kind: fields.get("type")?,
                components: fields.get::<u32>("count")? as usize,
            })
        };
        let streams = declared.iter().map(stream).collect::<Outcome<_>>()?;
        Ok(LuaBuffer(DataBuffer::new(count as usize, streams)?))
    })?;
    buffer.add("get_stream(buffer, stream_name)", |_, (LuaBuffer(buffer), name): (_, Ustr)| {
        let stream = buffer.find(name)?;
        Ok(LuaStream(buffer, stream))
    })?;
    buffer.add(
        "set_metadata(buf, metadata_name, values, value_type)",
        |call, (LuaBuffer(buffer), name, List(numbers), kind)| {
            let is_reshaped = buffer.metadata(name).is_some_and(|old| (old.0.len(), old.1) != (numbers.len(), kind));
            if numbers.is_empty() || is_reshaped {
                call.log.refuse(
                    Code::RefusedArgument,
                    "metadata needs values, and keeps the count and type that it first had",
                )?;
            }
            buffer.set_metadata(name, numbers, kind);
            Ok(())
        },
    )?;
    buffer.add("get_metadata(buf, metadata_name)", |_, (LuaBuffer(buffer), name)| {
        Ok(buffer.metadata(name).map(|(numbers, kind)| (numbers, kind.number())).unzip())
    })?;
    buffer.add("get_bytes(buffer, stream_name)", |call, (LuaBuffer(buffer),)| {
        Ok(call.lua.create_string(&*buffer.bytes())?)
    })?;
    buffer.add(
        "copy_stream(dst, dstoffset, src, srcoffset, count)",
        |_,
         (LuaStream(to, to_stream), to_first, LuaStream(from, from_stream), from_first, count): (
            _,
            u32,
            _,
            u32,
            u32,
        )| {
            for index in 0..count as usize {
                to.set(to_stream, to_first as usize + index, from.get(from_stream, from_first as usize + index)?)?;
            }
            Ok(())
        },
    )?;
    buffer.add(
        "copy_buffer(dst, dstoffset, src, srcoffset, count)",
        |_, (LuaBuffer(to), to_first, LuaBuffer(from), from_first, count): (_, u32, _, u32, u32)| {
            Ok(to.copy_elements(to_first as usize, &from, from_first as usize, count as usize)?)
        },
    )
}
