use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::format::Format;
use crate::slot::{Slot, kinds};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum TextureKind {
    Flat = 0x0de1,
    Array = 0x8c1a,
    Volume = 0x806f,
    Cube = 0x8513,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Filter {
    Nearest = 0x2600,
    Linear = 0x2601,
    NearestMipmapNearest = 0x2700,
    NearestMipmapLinear = 0x2702,
    LinearMipmapNearest = 0x2701,
    LinearMipmapLinear = 0x2703,
}

impl Filter {
    /// The filter within one level, which is all that magnification can use.
    pub fn without_mipmaps(self) -> Self {
        match self {
            Self::Nearest | Self::NearestMipmapNearest | Self::NearestMipmapLinear => Self::Nearest,
            Self::Linear | Self::LinearMipmapNearest | Self::LinearMipmapLinear => Self::Linear,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Wrap {
    ClampToBorder = 0x812d,
    ClampToEdge = 0x812f,
    MirroredRepeat = 0x8370,
    Repeat = 0x2901,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampler {
    pub min: Filter,
    pub mag: Filter,
    /// The wrap modes are along u, v and w.
    pub wrap: [Wrap; 3],
    /// An anisotropy of 1 is off. The device clamps it to what the driver allows.
    pub anisotropy: u8,
}

impl Default for Sampler {
    fn default() -> Self {
        Self { min: Filter::Linear, mag: Filter::Linear, wrap: [Wrap::ClampToEdge; 3], anisotropy: 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureDesc {
    pub kind: TextureKind,
    pub format: Format,
    /// The size is the width, height, and the number of layers, slices or faces.
    pub size: [u32; 3],
    /// Whether the smaller levels are generated whenever level 0 changes.
    pub mipmaps: bool,
    /// The texture is read this way where the material does not say.
    pub sampler: Sampler,
}

impl TextureDesc {
    pub fn flat(format: Format, width: u32, height: u32) -> Self {
        Self { kind: TextureKind::Flat, format, size: [width, height, 1], mipmaps: false, sampler: Sampler::default() }
    }

    /// Returns the size of level 0 in bytes.
    pub fn bytes(&self) -> usize {
        self.whole_level(0).texel_count().saturating_mul(self.format.bytes_per_texel())
    }

    /// Returns how many levels it takes to reach one texel.
    pub fn level_count(&self) -> u32 {
        let depth = if self.kind == TextureKind::Volume { self.size[2] } else { 1 };
        self.size[0].max(self.size[1]).max(depth).max(1).ilog2() + 1
    }

    pub fn whole_level(&self, level: u32) -> Region {
        let halve = |length: u32| length.checked_shr(level).unwrap_or(0).max(1);
        let [width, height, depth] = self.size;
        let depth = if self.kind == TextureKind::Volume { halve(depth) } else { depth };
        Region { level, origin: [0; 3], size: [halve(width), halve(height), depth] }
    }
}

/// A box of texels in one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub level: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    pub fn texel_count(&self) -> usize {
        self.size.iter().fold(1, |count: usize, &length| count.saturating_mul(length as usize))
    }

    fn contains(&self, inner: &Region) -> bool {
        (0..3).all(|axis| inner.origin[axis].saturating_add(inner.size[axis]) <= self.size[axis])
    }

    /// Returns where the texel at `position` starts, counted in texels, when this region is a whole level.
    pub(crate) fn index_of(&self, [x, y, z]: [u32; 3]) -> usize {
        (z as usize * self.size[1] as usize + y as usize) * self.size[0] as usize + x as usize
    }
}

/// A texture. It keeps a copy of what the CPU wrote, so that it outlives its context.
#[derive(Debug)]
pub struct Texture {
    desc: Cell<TextureDesc>,
    /// Each level holds rows from v = 0 up. An empty level was never written.
    pub(crate) levels: RefCell<Vec<Vec<u8>>>,
    pub(crate) unsent: RefCell<Vec<Region>>,
    pub(crate) slot: Slot<kinds::Texture>,
    pub(crate) has_drawn_mipmaps: Cell<bool>,
}

thread_local!(static BYTES_IN_USE: Cell<usize> = const { Cell::new(0) });

fn account(added: usize, freed: usize) {
    BYTES_IN_USE.set(BYTES_IN_USE.get().wrapping_add(added).wrapping_sub(freed));
}

impl Drop for Texture {
    fn drop(&mut self) {
        account(0, self.desc().bytes());
    }
}

impl Texture {
    /// Returns what all the textures of this thread take, without their mipmaps.
    pub fn bytes_in_use() -> usize {
        BYTES_IN_USE.get()
    }

    /// A blank texture.
    pub fn new(desc: TextureDesc) -> Rc<Self> {
        account(desc.bytes(), 0);
        let levels = RefCell::new(vec![Vec::new()]);
        Rc::new(Self {
            desc: Cell::new(desc),
            levels,
            unsent: RefCell::default(),
            has_drawn_mipmaps: Cell::new(false),
            slot: Slot::default(),
        })
    }

    /// A texture whose level 0 is `texels`.
    ///
    /// # Panics
    /// If `texels` is not exactly that level's size.
    pub fn with_texels(desc: TextureDesc, texels: Vec<u8>) -> Rc<Self> {
        assert_eq!(texels.len(), desc.bytes());
        let texture = Self::new(desc);
        texture.levels.borrow_mut()[0] = texels;
        texture
    }

    pub fn desc(&self) -> TextureDesc {
        self.desc.get()
    }

    /// Gives it a new shape, and blanks it, unless it has that shape already.
    pub fn reshape(&self, desc: TextureDesc) {
        account(desc.bytes(), self.desc().bytes());
        if self.desc.replace(desc) != desc {
            *self.levels.borrow_mut() = vec![Vec::new()];
            self.unsent.borrow_mut().clear();
            self.slot.clear();
        }
    }

    /// Takes the shape and the texels of `other`, which is left blank.
    pub fn take_over(&self, other: &Self) {
        self.reshape(other.desc());
        self.levels.replace(other.levels.replace(vec![Vec::new()]));
        self.unsent.take();
        self.slot.clear();
    }

    /// Gives three channels a fourth, because GL has no images of three. What the CPU wrote stays.
    pub fn add_alpha(&self) {
        let old = self.desc();
        let Some((format, opaque)) = old.format.with_alpha() else { return };
        let widen = |level: &Vec<u8>| {
            level.chunks(old.format.bytes_per_texel()).flat_map(|texel| [texel, &opaque]).flatten().copied().collect()
        };
        let levels = self.levels.borrow().iter().map(widen).collect();
        self.reshape(TextureDesc { format, ..old });
        self.levels.replace(levels);
    }

    /// Replaces `region` with the first of `texels`.
    pub fn write(&self, region: Region, texels: &[u8]) -> Result<(), String> {
        let desc = self.desc();
        let level = desc.whole_level(region.level);
        let texel_size = desc.format.bytes_per_texel();
        if region.level >= desc.level_count() {
            return Err(format!("the texture has mipmaps 0 to {}, not {}", desc.level_count() - 1, region.level));
        }
        if region.texel_count() == 0 || !level.contains(&region) {
            return Err(format!("{:?} texels at {:?} do not fit in {:?}", region.size, region.origin, level.size));
        }
        let needed = region.texel_count() * texel_size;
        if texels.len() < needed {
            return Err(format!("{:?} texels take {needed} bytes, and only {} were given", region.size, texels.len()));
        }

        let mut levels = self.levels.borrow_mut();
        if levels.len() <= region.level as usize {
            levels.resize(region.level as usize + 1, Vec::new());
            self.slot.clear();
        }
        let copy = &mut levels[region.level as usize];
        copy.resize(level.texel_count() * texel_size, 0);
        let [x, y, z] = region.origin;
        for (row, source) in (0..).zip(texels[..needed].chunks_exact(region.size[0] as usize * texel_size)) {
            let start = level.index_of([x, y + row % region.size[1], z + row / region.size[1]]) * texel_size;
            copy[start..][..source.len()].copy_from_slice(source);
        }
        let mut unsent = self.unsent.borrow_mut();
        if !unsent.contains(&region) {
            unsent.push(region);
        }
        Ok(())
    }
}
