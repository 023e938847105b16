//! A project's files as things that can be drawn: materials, textures, atlases, meshes, fonts and buffers.

mod buffer;
mod store;
mod text;

pub use buffer::{DataBuffer, NumberType, StreamDesc};
pub use store::{
    Assets, AtlasFrame, Handle, Handles, MeshAsset, ModelPart, Polygon, TextureOptions, TextureSet, TrimmedImage,
    check_name, interleave,
};
pub use text::{Coverage, Font, Text, em_scale};
