//! Bakes the materials of an export, and lists what `baked.lua` must know of them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{Code, Device, Diagnostic, Location, Result, paths};
use footlight_compositor::{Baked, Constant, Material, Recipe, UniformValue, bake};
use footlight_formats::proto::quoted;
use glam::Mat4;
use ustr::Ustr;

use super::Draft;
use super::survey::{PartList, QuadUse, Survey};
use crate::export::bake::material_text;
use crate::host::Host;

/// A quad's material is this one, with the parts baked in.
pub const BLANK: &str = "/footlight/materials/blank.material";

#[derive(Default)]
pub struct Index {
    /// Each list of parts on the quad has its material's path, by [`key_of`] the list.
    pub quads: BTreeMap<String, String>,
    /// Each list of parts that a draw adds has its number.
    pub selectors: BTreeMap<String, u32>,
    pub widths: BTreeMap<String, usize>,
    /// The script feeds these constants, such as `u_viewport`.
    pub fed: BTreeSet<String>,
    /// These matrices of the quad's materials must be the identity.
    pub identities: BTreeSet<String>,
    /// Each of these tags is on every material that any of several predicates matches.
    pub unions: BTreeSet<String>,
    /// Each constant of a baked material is here.
    pub constants: BTreeSet<String>,
}

fn key_of(parts: &[Ustr]) -> String {
    parts.iter().map(Ustr::as_str).collect::<Vec<_>>().join("+")
}

pub fn bake_all(host: &mut Host, survey: &Survey, device: Device, draft: &mut Draft) -> Result<Index> {
    let assets = &mut host.runtime.world().scene.assets;
    let mut index = Index {
        selectors: survey.added_parts.keys().map(|parts| key_of(parts)).zip(1..).collect(),
        ..Index::default()
    };
    for path in survey.reached.iter().filter(|path| paths::extension(path) == "material") {
        let material = assets.material(path.as_str().into())?;
        if let Err(problem) = bake_material(assets, &material, survey, &mut index, draft) {
            draft.problems.push(refusal(problem, Some(Location::new(path, 0))));
        }
        if survey.quad_materials.contains(path) {
            let matrices =
                material.constants.iter().filter(|(_, constant)| matches!(constant, Constant::Transform { .. }));
            index.identities.extend(matrices.map(|(name, _)| name.to_string()));
        }
    }
    for (parts, used) in &survey.quads {
        if let Err(problem) = bake_quad(assets, parts, used, device, &mut index, draft) {
            draft.problems.push(refusal(problem, used.line));
        }
    }
    // An include is copied only once it has been read.
    for path in survey.reached.iter().filter(|path| paths::extension(path) == "compute") {
        assets.compute(path.as_str().into())?;
    }
    Ok(index)
}

fn refusal(problem: Diagnostic, line: Option<Location>) -> Diagnostic {
    Diagnostic::new(Code::NotExported, problem.message).or_at(problem.location).or_at(line)
}

fn bake_material(
    assets: &Assets,
    material: &Rc<Material>,
    survey: &Survey,
    index: &mut Index,
    draft: &mut Draft,
) -> Result<()> {
    let path = material.name();
    let tags: Vec<String> = material.tags.iter().map(ToString::to_string).collect();
    let mut optional = Vec::new();
    for (parts, added) in &survey.added_parts {
        let is_reached = added
            .draws
            .iter()
            .any(|draw| draw.material.as_ref().map_or(draw.selects(&tags), |enabled| *enabled == *path));
        let alone = || bake(material, &Recipe { parts, ..Recipe::default() }, &assets.parts);
        if is_reached {
            alone().map_err(|problem| problem.or_at(added.line))?;
        }
        if is_reached || (added.draws.is_empty() && !path.starts_with("/builtins/fonts/") && alone().is_ok()) {
            optional.push((index.selectors[&key_of(parts)], parts.clone()));
        }
    }
    let mut more_tags = String::new();
    for predicates in &survey.unions {
        let tag = predicates.iter().map(|tags| tags.join("+")).collect::<Vec<_>>().join("|");
        if predicates.iter().any(|predicate| predicate.iter().all(|tag| tags.contains(tag))) {
            more_tags += &format!("tags: {}\n", quoted(&tag));
        }
        index.unions.insert(tag);
    }
    let has_parts = !material.parts.is_empty() || !optional.is_empty();
    if !has_parts && more_tags.is_empty() {
        return Ok(());
    }
    let place = draft.place_for(&path);
    let mut text = assets.files.text(path.as_str().into())? + "\n";
    if has_parts {
        let baked = bake(material, &Recipe { optional: &optional, ..Recipe::default() }, &assets.parts)?;
        let shaders = draft.free_stem(paths::stem(&place), "vp");
        text =
            material_text(paths::stem(&place), &shaders, &assets.files.message(path.as_str().into())?, &baked, |_| {
                None
            });
        index.constants.extend(material.constants.iter().map(|(name, _)| name.to_string()));
        add_shaders(&shaders, baked, index, draft);
    }
    draft.add(&place, text + &more_tags);
    if draft.is_in_place && place != *path {
        draft.ask(format!("use {place} in place of {path}, in each file that names it"), Location::new(path, 0));
    }
    Ok(())
}

fn bake_quad(
    assets: &mut Assets,
    parts: &PartList,
    used: &QuadUse,
    device: Device,
    index: &mut Index,
    draft: &mut Draft,
) -> Result<()> {
    let blank = assets.material(BLANK.into())?;
    let mut baked = bake(&blank, &Recipe { parts, keeps_sizes: device.is_es2(), ..Recipe::default() }, &assets.parts)?;
    for (_, constant) in
        baked.constants.iter_mut().filter(|(_, constant)| matches!(constant, Constant::Transform { .. }))
    {
        *constant = Constant::Value(UniformValue::from(Mat4::IDENTITY));
    }
    let key = key_of(parts);
    let name = key.replace(|character: char| !character.is_alphanumeric(), "_");
    let stem = draft.free_stem(&name, "vp");
    // A target is sampled smoothly unless it was made otherwise, whatever the project's default filter is.
    let smooth = footlight_gpu::TextureDesc::flat(footlight_gpu::Format::Rgba, 1, 1).sampler;
    let sampling = |sampler: Ustr| Some(used.sampling.get(sampler.as_str()).copied().unwrap_or(smooth));
    let text = material_text(&name, &stem, &assets.files.message(BLANK.into())?, &baked, sampling);
    draft.add(format!("{stem}.material"), text);
    index.quads.insert(key, format!("{stem}.material"));
    add_shaders(&stem, baked, index, draft);
    Ok(())
}

fn add_shaders(stem: &str, baked: Baked, index: &mut Index, draft: &mut Draft) {
    index.widths.extend(baked.widths.iter().map(|(name, width)| (name.to_string(), *width)));
    index.fed.extend(baked.unset.iter().map(ToString::to_string));
    index.constants.extend(baked.constants.iter().map(|(name, _)| name.to_string()));
    draft.add(format!("{stem}.vp"), baked.vertex);
    draft.add(format!("{stem}.fp"), baked.fragment);
}
