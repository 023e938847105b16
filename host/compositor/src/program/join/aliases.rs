//! What the standard names of parts come to in a material's shaders, and the GLSL that helps with that.

use footlight_gpu::ShaderStage;

use super::Body;
use crate::builtin;
use crate::builtin::BuiltinUniform;
use crate::glsl::tokens::{replace_words, words};
use crate::model::Material;
use crate::part::{Part, Suffix, split_suffix};

/// `reads.glsl` has a function for each of these, which keeps a read within the model's own image.
pub(super) const READERS: [&str; 5] = ["texelFetch", "texture", "textureGrad", "textureLod", "textureSize"];

/// What a material's shaders call the things that parts know by standard names.
#[derive(Default)]
pub(super) struct Aliases {
    pub position: Option<String>,
    texcoord: Option<String>,
    normal: Option<String>,
    samplers: Vec<String>,
    /// A paged atlas is an array texture, which only parts with coordinates of their own can read.
    pub pages: Option<String>,
    /// This many samplers have texture coordinates of their own, and so read atlases.
    atlas_count: usize,
    pub knows_sizes: bool,
    /// In GLSL ES 1.00 a sampler's size stays a uniform.
    pub lacks_texture_size: bool,
}

impl Aliases {
    pub fn of(material: &Material) -> Self {
        let input = |meaning: &str| {
            let declared =
                material.inputs.iter().filter(|input| input.semantic.is_some_and(|semantic| semantic == meaning));
            let found = declared.map(|input| input.name.as_str()).find(|name| material.part.has_vertex_input(name));
            Some(found.unwrap_or(meaning).to_owned())
        };
        let declared = material.part.shader(ShaderStage::Fragment).map_or(&[][..], |shader| &shader.samplers);
        let mut samplers = declared.to_vec();
        samplers
            .sort_by_key(|name| material.samplers.iter().position(|listed| listed.name == *name).unwrap_or(usize::MAX));
        let pages = samplers
            .is_empty()
            .then(|| material.part.uniforms().into_iter().find(|uniform| uniform.type_name == "sampler2DArray"));
        let atlas_count =
            1 + (1..samplers.len()).take_while(|set| material.part.has_vertex_input(&format!("texcoord{set}"))).count();
        Self {
            position: input("position"),
            texcoord: input("texcoord0"),
            normal: input("normal"),
            samplers,
            pages: pages.flatten().map(|uniform| uniform.name.to_string()),
            atlas_count,
            knows_sizes: true,
            lacks_texture_size: false,
        }
    }

    /// Whether a part is shown a model of its own. Without a material's shaders every model is that already.
    pub fn gives_own_space(&self, part: &Part) -> bool {
        part.has_own_coordinates && self.position.is_some()
    }

    pub fn is_in_atlas(&self, sampler: &str) -> bool {
        builtin::sampler_index(sampler).is_some_and(|index| index < self.atlas_count)
    }

    /// The variable that is declared in place of `name`.
    pub fn variable(&self, name: &str) -> Option<&str> {
        match name {
            "a_position" => self.position.as_deref(),
            "a_tex_coord" => self.texcoord.as_deref(),
            "a_normal" => self.normal.as_deref(),
            _ => self.sampler(builtin::sampler_index(name)?),
        }
    }

    fn sampler(&self, index: usize) -> Option<&str> {
        self.samplers.get(index).or(self.pages.as_ref().filter(|_| index == 0)).map(String::as_str)
    }

    /// The index of the material's sampler whose size `name` is.
    pub fn measured(&self, name: &str) -> Option<usize> {
        let index = match (BuiltinUniform::named(name), split_suffix(name)) {
            (Some(BuiltinUniform::Resolution(index)), _) => index,
            (_, (base, Some(Suffix::Resolution))) => builtin::sampler_index(base)?,
            _ => return None,
        };
        self.sampler(index).filter(|_| !self.lacks_texture_size).map(|_| index)
    }

    pub fn own_tex_coord(&self) -> String {
        format!("(({}.xy - footlight_map.xy) / footlight_map.zw)", self.texcoord.as_deref().unwrap_or_default())
    }

    /// Returns the GLSL for a standard name, whose variable is `declared_as`. The material's own inputs may have more or
    /// fewer components than parts expect.
    pub fn expression(&self, name: &str, declared_as: &str, stage: ShaderStage, part: &Part) -> Option<String> {
        self.position.as_ref()?;
        let is_own = self.gives_own_space(part);
        if let Some(index) = self.measured(name) {
            let share = if is_own && index < self.atlas_count { " * abs(footlight_map.zw)" } else { "" };
            return Some(format!("(vec2(textureSize({}, 0).xy){share})", self.sampler(index)?));
        }
        Some(match (name, self.variable(name)) {
            ("a_position", _) if is_own => "footlight_position()".to_owned(),
            ("a_position", Some(own)) => format!("vec4({own}.xyz, 1.0)"),
            ("a_tex_coord", _) if is_own => self.own_tex_coord(),
            ("a_tex_coord", Some(own)) => format!("{own}.xy"),
            ("a_normal", Some(own)) => format!("{own}.xyz"),
            ("u_transform" | "u_model", _) if is_own && stage == ShaderStage::Vertex => {
                format!("({declared_as} * footlight_basis())")
            }
            ("u_model_size", _) if self.knows_sizes && stage != ShaderStage::Compute => {
                format!("footlight_size_or({declared_as})")
            }
            (_, own) => own?.to_owned(),
        })
    }
}

/// Returns the GLSL for a variable of text shaders that comes with each glyph.
pub(super) fn text_expression(name: &str) -> Option<&'static str> {
    Some(match name {
        "a_text_ascent" => "footlight_a_font.x",
        "a_text_center" => "footlight_a_glyph.xy",
        "a_text_descent" => "footlight_a_font.y",
        "a_text_index" => "footlight_a_glyph.z",
        "a_text_max_time" => "((footlight_a_glyph.z + 1.0) * u_text_slow_duration)",
        "a_text_min_time" => "(footlight_a_glyph.z * u_text_slow_duration)",
        "a_text_pos_rect" => "footlight_a_cell",
        "a_text_pseudo_glyph" => "0.0",
        "a_text_time" => "((footlight_a_glyph.z + footlight_a_glyph.w) * u_text_slow_duration)",
        "u_text_depth" => "footlight_layer.x",
        "u_text_main" => "float(footlight_layer.x == 0.0)",
        "u_text_max_depth" => "footlight_layer.y",
        "u_text_outline" => "footlight_layer.z",
        _ => return None,
    })
}

/// GLSL that goes into a program only if the parts' code, once it is renamed, has one of its names.
pub(super) struct Helper {
    names: &'static [&'static str],
    /// A line `// vertex`, `// fragment` or `// paged fragment` limits the code after it, and `varying` stands for `out` or `in`.
    text: &'static str,
    /// The vertex shader's `main` starts with this.
    pub start: &'static str,
}

const HELPERS: [Helper; 3] = [
    Helper {
        names: &[
            "footlight_basis",
            "footlight_map",
            "footlight_position",
            "footlight_size_or",
            "FOOTLIGHT_AS_IS",
            "FOOTLIGHT_OWN_IMAGE",
            "FOOTLIGHT_WHOLE",
        ],
        text: include_str!("own_space.glsl"),
        start: "footlight_map = footlight_a_map;\nfootlight_window = footlight_a_window;\nfootlight_size = footlight_a_size;",
    },
    Helper {
        names: &["FOOTLIGHT_AS_IS", "FOOTLIGHT_OWN_IMAGE", "FOOTLIGHT_WHOLE"],
        text: include_str!("reads.glsl"),
        start: "",
    },
    Helper {
        names: &["footlight_a_cell", "footlight_a_font", "footlight_a_glyph", "footlight_layer"],
        text: include_str!("glyphs.glsl"),
        start: "footlight_layer = footlight_a_layer;",
    },
];

pub(super) fn helpers_for(bodies: &[Body]) -> Vec<&'static Helper> {
    let used = || bodies.iter().flat_map(|body| words(body.functions.text()).chain(words(body.main.text())));
    HELPERS.iter().filter(|helper| used().any(|word| helper.names.contains(&word))).collect()
}

impl Helper {
    pub fn code(&self, stage: ShaderStage, aliases: &Aliases) -> String {
        let is_vertex = stage == ShaderStage::Vertex;
        let mut wanted = true;
        let lines = self.text.lines().filter(|line| {
            match *line {
                "// vertex" => wanted = is_vertex,
                "// fragment" => wanted = !is_vertex,
                "// paged fragment" => wanted = !is_vertex && aliases.pages.is_some(),
                _ => {}
            }
            wanted && !line.is_empty() && !line.trim_start().starts_with("//")
        });
        let position = aliases.position.as_deref().unwrap_or_default();
        replace_words(&lines.collect::<Vec<_>>().join("\n"), |word| match word {
            "varying" => Some(if is_vertex { "out" } else { "in" }.into()),
            "POSITION" => Some(position.to_owned().into()),
            _ => None,
        })
    }
}
