//! The buffers that scripts fill with texels or vertices.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result, one_of};
use ustr::Ustr;

const MAX_BUFFER_SIZE: usize = 1 << 30;

macro_rules! number_types {
    ($($variant:ident: $type:ty),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum NumberType {
            $($variant),+
        }

        impl NumberType {
            fn size(self) -> usize {
                match self {
                    $(Self::$variant => size_of::<$type>()),+
                }
            }

            fn read(self, bytes: &[u8]) -> f64 {
                match self {
                    $(Self::$variant => bytemuck::pod_read_unaligned::<$type>(bytes) as f64),+
                }
            }

            /// Integers wrap, as they do in C.
            fn write(self, bytes: &mut [u8], number: f64) {
                match self {
                    Self::F32 => bytes.copy_from_slice(&(number as f32).to_ne_bytes()),
                    _ => bytes.copy_from_slice(&(number as i64).to_le_bytes()[..self.size()]),
                }
            }
        }
    };
}
number_types!(U8: u8, U16: u16, U32: u32, U64: u64, I8: i8, I16: i16, I32: i32, I64: i64, F32: f32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamDesc {
    pub name: Ustr,
    pub kind: NumberType,
    pub components: usize,
}

impl StreamDesc {
    fn size(&self) -> usize {
        self.kind.size() * self.components
    }
}

/// Elements that each hold a few numbers of every stream, side by side.
#[derive(Debug)]
pub struct DataBuffer {
    count: usize,
    streams: Vec<StreamDesc>,
    stride: usize,
    bytes: RefCell<Vec<u8>>,
    revision: Cell<u64>,
    metadata: RefCell<hashbrown::HashMap<Ustr, (Vec<f64>, NumberType)>>,
}

impl DataBuffer {
    pub fn new(count: usize, streams: Vec<StreamDesc>) -> Result<Rc<Self>> {
        let stride: usize = streams.iter().map(StreamDesc::size).sum();
        if streams.is_empty() || streams.iter().any(|stream| stream.components == 0) {
            return Err(Diagnostic::new(
                Code::InvalidArgument,
                "a buffer needs a stream, and each stream a `count` of 1 or more",
            ));
        }
        if count.saturating_mul(stride) > MAX_BUFFER_SIZE {
            return Err(Diagnostic::new(
                Code::TooLarge,
                format!("{count} elements of {stride} bytes would take more than 1 GiB"),
            ));
        }
        Ok(Self::with_bytes(streams, vec![0; count * stride]))
    }

    /// Makes a buffer of as many whole elements as `bytes` holds.
    pub fn with_bytes(streams: Vec<StreamDesc>, bytes: Vec<u8>) -> Rc<Self> {
        let stride = streams.iter().map(StreamDesc::size).sum();
        let count = bytes.len().checked_div(stride).unwrap_or(0);
        Rc::new(Self {
            count,
            streams,
            stride,
            bytes: bytes.into(),
            revision: Cell::new(0),
            metadata: RefCell::default(),
        })
    }

    pub(crate) fn with_floats(streams: Vec<StreamDesc>, floats: &[f32]) -> Rc<Self> {
        Self::with_bytes(streams, bytemuck::cast_slice(floats).to_vec())
    }

    pub fn copy(&self) -> Rc<Self> {
        let copy = Self::with_bytes(self.streams.clone(), self.bytes().to_vec());
        copy.metadata.replace(self.metadata.borrow().clone());
        copy
    }

    /// Every number, element by element.
    pub fn floats(&self) -> Vec<f32> {
        let bytes = self.bytes();
        let mut at = 0;
        let kinds = self.streams.iter().flat_map(|stream| std::iter::repeat_n(stream.kind, stream.components));
        let read = |kind: NumberType| {
            at += kind.size();
            Some(kind.read(bytes.get(at - kind.size()..at)?) as f32)
        };
        kinds.cycle().map_while(read).collect()
    }

    pub fn metadata(&self, name: Ustr) -> Option<(Vec<f64>, NumberType)> {
        self.metadata.borrow().get(&name).cloned()
    }

    pub fn set_metadata(&self, name: Ustr, numbers: Vec<f64>, kind: NumberType) {
        self.metadata.borrow_mut().insert(name, (numbers, kind));
        self.revision.set(self.revision.get() + 1);
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn streams(&self) -> &[StreamDesc] {
        &self.streams
    }

    /// Counts the writes.
    pub fn revision(&self) -> u64 {
        self.revision.get()
    }

    pub fn bytes(&self) -> Ref<'_, [u8]> {
        Ref::map(self.bytes.borrow(), Vec::as_slice)
    }

    pub fn find(&self, name: Ustr) -> Result<usize> {
        self.streams.iter().position(|stream| stream.name == name).ok_or_else(|| {
            let known = one_of(self.streams.iter().map(|stream| stream.name));
            Diagnostic::new(Code::UnknownName, format!("the buffer has no stream \"{name}\"; it could be {known}"))
        })
    }

    /// Returns how many numbers a stream has.
    pub fn stream_length(&self, stream: usize) -> usize {
        self.count * self.streams[stream].components
    }

    pub fn get(&self, stream: usize, index: usize) -> Result<f64> {
        Ok(self.streams[stream].kind.read(&self.bytes()[self.span(stream, index)?]))
    }

    pub fn set(&self, stream: usize, index: usize, number: f64) -> Result<()> {
        self.streams[stream].kind.write(&mut self.bytes.borrow_mut()[self.span(stream, index)?], number);
        self.revision.set(self.revision.get() + 1);
        Ok(())
    }

    /// Copies whole elements. This buffer must have every stream of `source`.
    pub fn copy_elements(&self, first: usize, source: &Self, source_first: usize, count: usize) -> Result<()> {
        for (from, desc) in source.streams.iter().enumerate() {
            let to = self.find(desc.name)?;
            let width = desc.components;
            if self.streams[to] != *desc {
                return Err(Diagnostic::new(
                    Code::InvalidArgument,
                    format!("the streams \"{}\" differ in type or count", desc.name),
                ));
            }
            for index in 0..count * width {
                self.set(to, first * width + index, source.get(from, source_first * width + index)?)?;
            }
        }
        Ok(())
    }

    fn span(&self, stream: usize, index: usize) -> Result<Range<usize>> {
        let StreamDesc { name, kind, components } = self.streams[stream];
        if index >= self.stream_length(stream) {
            let length = self.stream_length(stream);
            let position = index.wrapping_add(1) as i64;
            return Err(Diagnostic::new(
                Code::InvalidArgument,
                format!("the stream \"{name}\" has numbers 1 to {length}, not {position}"),
            ));
        }
        let offset: usize = self.streams[..stream].iter().map(StreamDesc::size).sum();
        let start = index / components * self.stride + offset + index % components * kind.size();
        Ok(start..start + kind.size())
    }
}
