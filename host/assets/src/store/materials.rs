//! Materials and compute programs.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_base::{Code, FileRef, Result, Settings, paths};
use footlight_compositor::{Constant, Material, MaterialSampler, Part, Space, UniformValue, VertexInput};
use footlight_compositor::{Programs, ShaderSettings};
use footlight_formats::material::{
    AttributeDesc, ComputeDesc, ConstantDesc, ConstantKind, FilterMode, MaterialDesc, SamplerDesc, SpaceDesc, WrapMode,
};
use footlight_gpu::{Filter, Sampler, Wrap};
use glam::Vec4;

use super::Assets;
use super::parts::shader_source;

impl Assets {
    pub fn material(&mut self, file: FileRef) -> Result<Rc<Material>> {
        if paths::extension(&file.path) != "material" {
            return Err(file.misnamed(Code::WrongFileType, format!("{} is not a .material file", file.path)));
        }
        self.program(file)
    }

    pub fn compute(&mut self, file: FileRef) -> Result<Rc<Material>> {
        self.program(file)
    }

    /// Returns an empty set of programs, which compiles for the project's device.
    pub fn new_programs(&self) -> Programs {
        Programs::new(self.parts.clone(), ShaderSettings::new(&self.settings, &self.options), self.log.clone())
    }

    pub(super) fn load_program(&mut self, file: FileRef) -> Result<Rc<Material>> {
        let message = self.files.message(file)?;
        if paths::extension(&file.path) == "compute" {
            let desc = ComputeDesc::read(&message)?;
            let part = Part::from_compute_shader(file.path, &shader_source(&self.files, desc.program)?)?;
            return self.plain_program(part, &desc.constants, &desc.samplers).map(Rc::new);
        }
        let desc = MaterialDesc::read(&message)?;
        let part = match desc.programs {
            Some([vertex, fragment]) => {
                let sources = (shader_source(&self.files, vertex)?, shader_source(&self.files, fragment)?);
                Part::from_shaders(file.path, &sources.0, &sources.1).map_err(|error| error.or_at(vertex.named_at))?
            }
            None => Part::empty(file.path),
        };
        self.log.extension("`parts`", || message.field("parts").map(|field| field.location));
        Ok(Rc::new(Material {
            parts: desc.parts,
            tags: desc.tags,
            space: space(desc.vertex_space).unwrap_or(Space::World),
            inputs: vertex_inputs(&desc.attributes),
            ..self.plain_program(part, &desc.constants, &desc.samplers)?
        }))
    }

    fn plain_program(&mut self, part: Part, constants: &[ConstantDesc], samplers: &[SamplerDesc]) -> Result<Material> {
        let constants = constants.iter().map(|desc| (desc.name, constant(desc))).collect();
        Ok(Material {
            part,
            parts: Vec::new(),
            tags: Vec::new(),
            space: Space::Local,
            constants,
            samplers: self.samplers(samplers)?,
            inputs: Vec::new(),
            script_values: Rc::default(),
            reloaded: RefCell::default(),
        })
    }

    pub fn loaded_material(&self, path: ustr::Ustr) -> Option<Rc<Material>> {
        self.materials.get(&path).cloned()
    }

    /// Puts an edited copy in a material's place, wherever it is drawn.
    pub fn edit_material(&self, material: &Rc<Material>, edit: impl FnOnce(&mut Material)) {
        let mut copy = Material::clone(&material.latest());
        edit(&mut copy);
        material.reloaded.replace(Some(copy.into()));
        // Every program and every plan follows this revision.
        self.parts.forget_files();
    }

    /// The materials loaded since the last call. Compiling them finds the errors in those that are never drawn.
    pub fn take_unchecked_materials(&mut self) -> Vec<Rc<Material>> {
        std::mem::take(&mut self.unchecked)
    }

    fn program(&mut self, file: FileRef) -> Result<Rc<Material>> {
        let load = |assets: &mut Self| {
            let material = assets.load_program(file)?;
            assets.unchecked.push(material.clone());
            Ok(material)
        };
        self.cached(|assets| &mut assets.materials, file, load)
    }

    fn samplers(&mut self, descs: &[SamplerDesc]) -> Result<Vec<MaterialSampler>> {
        let load = |desc: &SamplerDesc| {
            let sampler = Sampler {
                min: filter(desc.min).unwrap_or(self.default_sampler.min),
                mag: filter(desc.mag).unwrap_or(self.default_sampler.mag),
                wrap: desc.wrap.map(wrap),
                anisotropy: (desc.max_anisotropy as u8).max(1),
            };
            Ok(MaterialSampler {
                name: desc.name,
                sampler,
                texture: desc.texture.map(|file| self.texture(file)).transpose()?,
            })
        };
        descs.iter().map(load).collect()
    }
}

pub fn default_sampler(settings: &Settings) -> Sampler {
    let is_nearest = |key| settings.get(key) == Some("nearest");
    Sampler {
        min: if is_nearest("graphics.default_texture_min_filter") {
            Filter::NearestMipmapNearest
        } else {
            Filter::LinearMipmapNearest
        },
        mag: if is_nearest("graphics.default_texture_mag_filter") { Filter::Nearest } else { Filter::Linear },
        ..Sampler::default()
    }
}

fn constant(desc: &ConstantDesc) -> Constant {
    let user = |width: usize| {
        let mut value = UniformValue::new(width, &desc.values.iter().flat_map(Vec4::to_array).collect::<Vec<_>>());
        // With no values written, it still has one element for scripts to set.
        value.element_mut(0);
        Constant::Value(value)
    };
    match desc.kind {
        ConstantKind::Vector => user(4),
        ConstantKind::Matrix => user(UniformValue::MATRIX_WIDTH),
        ConstantKind::Transform { projection, view, world, inverse } => {
            Constant::Transform { projection, view, world, inverse }
        }
        ConstantKind::Normal => Constant::Normal,
        ConstantKind::Time => Constant::Time,
    }
}

fn vertex_inputs(attributes: &[AttributeDesc]) -> Vec<VertexInput> {
    let mut texcoords = (0..).map(|set| format!("texcoord{set}").into());
    let input = |desc: &AttributeDesc| VertexInput {
        name: desc.name,
        semantic: match desc.semantic {
            "" => None,
            "texcoord" => texcoords.next(),
            name => Some(name.into()),
        },
        space: space(desc.space),
        per_instance: desc.per_instance,
        default: (!desc.values.is_empty()).then(|| UniformValue::new(desc.values.len(), &desc.values)),
    };
    attributes.iter().map(input).collect()
}

fn space(space: SpaceDesc) -> Option<Space> {
    match space {
        SpaceDesc::World => Some(Space::World),
        SpaceDesc::Local => Some(Space::Local),
        SpaceDesc::Default => None,
    }
}

fn wrap(mode: WrapMode) -> Wrap {
    match mode {
        WrapMode::Repeat => Wrap::Repeat,
        WrapMode::MirroredRepeat => Wrap::MirroredRepeat,
        WrapMode::ClampToEdge => Wrap::ClampToEdge,
    }
}

fn filter(mode: FilterMode) -> Option<Filter> {
    Some(match mode {
        FilterMode::Default => return None,
        FilterMode::Nearest => Filter::Nearest,
        FilterMode::Linear => Filter::Linear,
        FilterMode::NearestMipmapNearest => Filter::NearestMipmapNearest,
        FilterMode::NearestMipmapLinear => Filter::NearestMipmapLinear,
        FilterMode::LinearMipmapNearest => Filter::LinearMipmapNearest,
        FilterMode::LinearMipmapLinear => Filter::LinearMipmapLinear,
    })
}
