//! Recognises the shaders whose depths can be foreseen without running them.

use super::Glsl;
use super::tokens::{without_comments, words};

/// Whether a fragment's depth is just what the uniform `view_proj` makes of the attribute `position`, as in a sprite's
/// usual shaders. It errs toward no.
pub(crate) fn only_projects(vertex: &Glsl, fragment: &Glsl) -> bool {
    const PROJECTION: &str = "gl_Position=view_proj*vec4(position.xyz,1.0);";
    let code = without_comments(vertex.text());
    let count = |word| words(&code).filter(|&found| found == word).count();
    // A name that stands once more than in the projection is declared there, so nothing hides it or changes it.
    ["gl_Position", "view_proj", "position", "define"].map(count) == [1, 2, 2, 0]
        && code.split_whitespace().collect::<String>().contains(PROJECTION)
        && ["gl_FragDepth", "gl_FragDepthEXT"].iter().all(|word| fragment.find_word(word).is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_other_hand_in_the_depth_is_noticed() {
        let vertex = "in vec4 position; // This position is in the world.
            uniform mat4 view_proj;
            void main() { BEFORE gl_Position = view_proj * vec4(position.xyz, 1.0); AFTER }";
        let test = |before, after, fragment| {
            let vertex = vertex.replace("BEFORE", before).replace("AFTER", after);
            only_projects(&Glsl::generated(&vertex), &Glsl::generated(fragment))
        };
        assert!(test("", "", ""));
        assert!(!test("vec4 position = vec4(2.0);", "", ""));
        assert!(!test("mat4 view_proj = mat4(2.0);", "", ""));
        assert!(!test("\n#define xyz zyx\n", "", ""));
        assert!(!test("", "gl_Position.z = 1.0;", ""));
        assert!(!test("", "", "gl_FragDepth = 1.0;"));
    }
}
