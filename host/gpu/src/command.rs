use std::ops::Range;
use std::rc::Rc;

use ustr::Ustr;

use crate::buffer::Buffer;
use crate::download::Download;
use crate::program::Program;
use crate::rect::Rect;
use crate::state::State;
use crate::target::{Attachment, Target};
use crate::texture::{Sampler, Texture, TextureKind};

/// The buffers to clear, each with its value. The state's write masks apply.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub color: Option<[f32; 4]>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Primitive {
    Triangles = 0x0004,
    TriangleStrip = 0x0005,
    Lines = 0x0001,
}

#[derive(Clone, Debug)]
pub enum AttributeSource {
    /// `stride` and `offset` count floats.
    Buffer {
        buffer: Rc<Buffer<f32>>,
        components: u32,
        stride: u32,
        offset: usize,
        /// Whether it steps once for each instance, and not for each vertex.
        per_instance: bool,
    },
    Constant([f32; 4]),
}

/// What a pass is called in RenderDoc and apitrace, with the line that began it.
#[derive(Clone, Copy, Debug)]
pub struct PassLabel {
    pub name: Ustr,
    pub file: Ustr,
    pub line: u32,
}

/// One step of a frame. A command that would change nothing costs no GL call.
#[derive(Clone, Debug)]
pub enum Command {
    /// Names the commands that follow.
    Label(PassLabel),
    BindTarget(Rc<Target>),
    /// Stretches the first colour buffer of `from` over a part of the bound target.
    Copy {
        from: Rc<Target>,
        to: Rect,
    },
    /// Tells the driver that this buffer of the bound target will not be read again.
    Discard(Attachment),
    Viewport(Rect),
    /// Limits draws and clears to a rectangle, until the next one or the end of the list.
    Scissor(Option<Rect>),
    /// Starts to copy pixels to the CPU, and does not wait for them.
    Download(Rc<Download>),
    /// Copies a stencil buffer into a luminance texture of its size, which any sampler can read.
    CopyStencil {
        from: Rc<Target>,
        to: Rc<Texture>,
    },
    SetState(State),
    Clear(Clear),
    /// Says that the next draw gives every pixel this colour, at this depth. If none can fail a test, it is a clear.
    Cover {
        color: [f32; 4],
        depth: f32,
    },
    /// Says that no fragment lies deeper than this until the next state. A depth test that none can fail is left off.
    NoFartherThan(f32),
    /// Says that the next draw makes a fragment for every pixel of the viewport.
    FillsViewport,
    UseProgram(Rc<Program>),
    /// Sets the current program's uniform at `index` from [`CommandList::numbers`].
    Uniform {
        index: usize,
        numbers: Range<usize>,
    },
    BindTexture {
        unit: u32,
        kind: TextureKind,
        texture: Option<Rc<Texture>>,
        sampler: Sampler,
    },
    BindImage {
        unit: u32,
        texture: Option<Rc<Texture>>,
    },
    Attribute {
        location: u32,
        source: AttributeSource,
    },
    /// Draws `range` of the indices, or of the vertices when there are none.
    Draw {
        primitive: Primitive,
        indices: Option<Rc<Buffer<u32>>>,
        range: Range<u32>,
        instances: u32,
    },
    Dispatch([u32; 3]),
}

/// Commands, and the numbers of their uniforms. Clearing it keeps its memory for the next frame.
#[derive(Debug, Default)]
pub struct CommandList {
    commands: Vec<Command>,
    numbers: Vec<f32>,
}

impl CommandList {
    pub fn push(&mut self, command: Command) {
        self.commands.push(command);
    }

    /// Pushes a [`Command::Uniform`] of `length` zeros, and returns them to be filled in.
    pub fn push_uniform(&mut self, index: usize, length: usize) -> &mut [f32] {
        let numbers = self.numbers.len()..self.numbers.len() + length;
        self.numbers.resize(numbers.end, 0.0);
        self.commands.push(Command::Uniform { index, numbers: numbers.clone() });
        &mut self.numbers[numbers]
    }

    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    pub fn numbers(&self, range: &Range<usize>) -> &[f32] {
        &self.numbers[range.clone()]
    }

    /// Takes back all but the first `length` commands.
    pub fn truncate(&mut self, length: usize) {
        self.commands.truncate(length);
    }

    pub fn clear(&mut self) {
        self.commands.clear();
        self.numbers.clear();
    }
}

impl Extend<Command> for CommandList {
    fn extend<I: IntoIterator<Item = Command>>(&mut self, commands: I) {
        self.commands.extend(commands);
    }
}
