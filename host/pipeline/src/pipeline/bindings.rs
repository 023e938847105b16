//! Warns of enabled textures that do not reach the sampler that the script meant.

use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::{Binding, Plan, TextureBindings};

/// A texture that is enabled by name misses a shader's sampler of that name unless the material lists it.
pub(super) fn check_sampler_names(plan: &Plan, textures: &TextureBindings) -> Result<()> {
    let mut missed = None;
    for (binding, _) in textures.iter() {
        let Binding::Sampler(name) = binding else { continue };
        plan.for_each_batch(|batch| {
            missed = missed.or(batch.linked.material_that_misses(name).map(|material| (name, material)))
        });
    }
    missed.map_or(Ok(()), |(name, material)| {
        let problem = format!("the texture enabled as \"{name}\" does not reach {material}");
        Err(Diagnostic::new(Code::UnlistedSampler, format!("{problem}, whose `samplers` do not list that name")))
    })
}

/// Units count only the samplers that a shader reads, so one that it does not read shifts those after it.
pub(super) fn check_units(plan: &Plan, textures: &TextureBindings) -> Result<()> {
    let units =
        textures.iter().filter_map(|(binding, _)| if let Binding::Unit(unit) = binding { Some(unit) } else { None });
    let mut unread = None;
    for unit in units {
        plan.for_each_batch(|batch| unread = unread.or(batch.linked.unread_sampler_before(unit)));
    }
    unread.map_or(Ok(()), |name| {
        let problem = format!("no shader reads the sampler `{name}`, so its unit and each later one reach the next sampler, here as in Defold");
        Err(Diagnostic::new(Code::UnreadSampler, problem))
    })
}
