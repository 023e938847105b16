//! What compositor trees are made of. Their textures have v = 0 at the top, and mipmaps.

use std::cell::OnceCell;
use std::rc::Rc;

use ab_glyph::FontArc;
use footlight_base::{Diagnostic, FileRef, Result};
use footlight_compositor::{Mesh, Model, ModelTexture, Node, Properties, Render, Style};
use footlight_formats::geometry::{Geometry, MeshFile, Surface};
use footlight_formats::{geometry, picture};
use footlight_gpu::{Format, Primitive, Texture, TextureDesc, Winding, Wrap};
use glam::{UVec2, Vec2};
use image::{Rgba, RgbaImage, imageops};

use super::Assets;
use super::meshes::interleave;

/// Ren'Py keeps this much of the transparent border around a picture, and parts can see it.
const KEPT_BORDER: u32 = 8;

/// An image, without most of its transparent border.
#[derive(Debug)]
pub struct TrimmedImage {
    pub texture: Rc<Texture>,
    pub size: Vec2,
    /// The corner is where the texture lies within `size`.
    pub corner: Vec2,
    pub trimmed_size: Vec2,
    /// Every node that shows the image shares this model, so that they can share a draw call.
    pub model: OnceCell<Model>,
}

impl Assets {
    pub fn picture(&mut self, file: FileRef) -> Result<Rc<TrimmedImage>> {
        let load = |assets: &mut Self| {
            let whole = picture::load(&assets.files, file)?;
            let size = UVec2::from(whole.dimensions());
            let visible = whole.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 0).map(|(x, y, _)| UVec2::new(x, y));
            let (low, high) =
                visible.fold((size, UVec2::ZERO), |(low, high), point| (low.min(point), high.max(point + 1)));
            let corner = low.min(high).saturating_sub(UVec2::splat(KEPT_BORDER));
            let kept = (high + KEPT_BORDER).min(size) - corner;
            let trimmed = imageops::crop_imm(&whole, corner.x, corner.y, kept.x, kept.y).to_image();
            let texture = assets.tree_texture(trimmed).map_err(|error| file.blame(error))?;
            Ok(Rc::new(TrimmedImage {
                texture,
                size: size.as_vec2(),
                corner: corner.as_vec2(),
                trimmed_size: kept.as_vec2(),
                model: OnceCell::new(),
            }))
        };
        self.cached(|assets| &mut assets.pictures, file, load)
    }

    pub fn whole_picture(&mut self, file: FileRef) -> Result<Rc<Texture>> {
        self.cached(
            |assets| &mut assets.whole_pictures,
            file,
            |assets| assets.tree_texture(picture::load(&assets.files, file)?),
        )
    }

    /// Premultiplies an image that has straight alpha, and makes it a texture.
    pub fn tree_texture(&self, mut image: RgbaImage) -> Result<Rc<Texture>> {
        for Rgba([red, green, blue, alpha]) in image.pixels_mut().filter(|pixel| pixel[3] < u8::MAX) {
            [*red, *green, *blue] =
                [*red, *green, *blue].map(|channel| ((u16::from(channel) * u16::from(*alpha) + 127) / 255) as u8);
        }
        let flat = TextureDesc::flat(Format::Rgba, image.width(), image.height());
        let desc = TextureDesc { mipmaps: true, sampler: ModelTexture::SAMPLER, ..flat };
        self.check_texture(&desc).map(|()| Texture::with_texels(desc, image.into_raw()))
    }

    /// A TrueType or OpenType file, or else DejaVu Sans.
    pub fn typeface(&mut self, file: Option<FileRef>, bold: bool) -> Result<Rc<FontArc>> {
        let name = file.unwrap_or_else(|| if bold { "DejaVu Sans Bold" } else { "DejaVu Sans" }.into());
        let load = |assets: &mut Self| {
            let font = match file {
                Some(file) => FontArc::try_from_vec(assets.files.bytes(file)?.into_owned()),
                None => FontArc::try_from_slice(if bold { dejavu::sans::bold() } else { dejavu::sans::regular() }),
            };
            font.map(Rc::new).map_err(|_| name.invalid("this is not a TrueType or OpenType font"))
        };
        self.cached(|assets| &mut assets.typefaces, name, load)
    }

    /// A glTF file's meshes, each with its material's textures and colours as uniforms.
    pub fn tree_model(&mut self, file: FileRef, with_tangents: bool) -> Result<Rc<[Node]>> {
        let load = |assets: &mut Self| {
            let surfaces = geometry::load_surfaces(&assets.files, file)?;
            let styles = surfaces.iter().map(|surface| assets.surface_style(surface)).collect::<Result<Vec<_>>>()?;
            let plain = assets.surface_style(&Surface::default())?;
            let MeshFile { parts, rig } = geometry::load_model(&assets.files, file)?;
            let node = |mut geometry: Geometry| {
                if let Some(streams) = geometry.streams_at_rest(&rig) {
                    geometry.streams = streams;
                }
                geometry.flip_texcoords();
                geometry.complete_normals(with_tangents);
                let (layout, vertices) = interleave(&geometry.streams);
                let mesh = Mesh::new(layout.into(), vertices, geometry.indices, Primitive::Triangles);
                let style = geometry.surface.and_then(|index| styles.get(index)).unwrap_or(&plain).clone();
                Render { matrix: Some(geometry.transform), ..Render::of(Vec2::ZERO, Model { mesh, style }.into()) }
                    .into()
            };
            Ok(parts.into_iter().map(node).collect())
        };
        let cache: fn(&mut Self) -> &mut _ = if with_tangents {
            |assets| &mut assets.tree_models_with_tangents
        } else {
            |assets| &mut assets.tree_models
        };
        self.cached(cache, file, load)
    }

    fn surface_style(&mut self, surface: &Surface) -> Result<Rc<Style>> {
        let mut textures = vec![self.plain_texture([u8::MAX; 4])?.into()];
        for (kind, image) in &surface.textures {
            let texture = ModelTexture::from(self.tree_texture(image.clone())?);
            if *kind == "base_color" {
                textures[0] = texture.clone();
                textures.push(ModelTexture { sampler: Some("u_tex_diffuse".into()), ..texture.clone() });
            }
            textures.push(ModelTexture { sampler: Some(format!("u_tex_{kind}").into()), ..texture });
        }
        let colors = [
            ("u_color_diffuse", surface.base_color),
            ("u_color_base", surface.base_color),
            ("u_color_emissive", surface.emissive.extend(1.0)),
        ];
        let properties = Properties {
            cull_face: Some((!surface.double_sided).then_some(Winding::CounterClockwise)),
            texture_wrap: vec![(None, [Wrap::Repeat; 2])],
            ..Properties::default()
        };
        let mut style = Style {
            textures,
            uniforms: colors.map(|(name, color)| (name.into(), color)).into_iter().collect(),
            properties,
            ..Style::default()
        };
        style.uniforms.set("u_material_metallic".into(), surface.metallic);
        style.uniforms.set("u_material_roughness".into(), surface.roughness);
        Ok(style.into())
    }

    /// The textures of a material that has none: white, and normals that point straight out.
    pub fn blank_surface(&mut self) -> Result<Vec<ModelTexture>> {
        let blank = |kind: &str| -> Result<_> {
            let texture = self.plain_texture(if kind == "normals" { [128, 128, 255, 255] } else { [u8::MAX; 4] })?;
            Ok::<_, Diagnostic>(ModelTexture { sampler: Some(format!("u_tex_{kind}").into()), ..texture.into() })
        };
        Surface::TEXTURE_KINDS.into_iter().chain(["diffuse"]).map(blank).collect()
    }

    fn plain_texture(&mut self, color: [u8; 4]) -> Result<Rc<Texture>> {
        let name = FileRef::from(format!("{color:?}").as_str());
        self.cached(
            |assets| &mut assets.whole_pictures,
            name,
            |assets| assets.tree_texture(RgbaImage::from_pixel(1, 1, Rgba(color))),
        )
    }
}
