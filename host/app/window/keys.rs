//! winit's keys and buttons, by the names that input bindings use.

use footlight_formats::input::triggers;
use winit::event::MouseButton;
use winit::keyboard::KeyCode;

pub const HELP: &str =
    "F3 statistics   F5 restart   F6 pause   F7 step   F8 inspect   F9 lose the context   F12 screenshot";

/// The ways in which winit's names differ from Defold's.
const RENAMED: [(&str, &str); 20] = [
    ("ShiftLeft", "LSHIFT"),
    ("ShiftRight", "RSHIFT"),
    ("ControlLeft", "LCTRL"),
    ("ControlRight", "RCTRL"),
    ("AltLeft", "LALT"),
    ("AltRight", "RALT"),
    ("SuperLeft", "LSUPER"),
    ("SuperRight", "RSUPER"),
    ("BracketLeft", "LBRACKET"),
    ("BracketRight", "RBRACKET"),
    ("Escape", "ESC"),
    ("Delete", "DEL"),
    ("Equal", "EQUALS"),
    ("ContextMenu", "MENU"),
    ("NumLock", "KP_NUM_LOCK"),
    ("Lock", "_LOCK"),
    ("Numpad", "KP_"),
    ("Arrow", ""),
    ("Digit", ""),
    ("Key", ""),
];

pub fn of_key(code: KeyCode) -> Option<String> {
    let own = format!("{code:?}");
    let renamed =
        RENAMED.iter().find(|(from, _)| own.contains(from)).map_or(own.clone(), |(from, to)| own.replace(from, to));
    let name = format!("KEY_{}", renamed.to_uppercase());
    triggers().find(|known| *known == name)
}

pub fn of_button(button: MouseButton) -> Option<String> {
    let number = [MouseButton::Left, MouseButton::Right, MouseButton::Middle, MouseButton::Back, MouseButton::Forward];
    number.iter().position(|known| *known == button).map(|index| format!("MOUSE_BUTTON_{}", index + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_get_the_names_of_bindings() {
        let codes =
            [KeyCode::KeyA, KeyCode::Digit7, KeyCode::ArrowLeft, KeyCode::NumpadAdd, KeyCode::CapsLock, KeyCode::Space];
        assert_eq!(
            codes.map(|code| of_key(code).unwrap()),
            ["KEY_A", "KEY_7", "KEY_LEFT", "KEY_KP_ADD", "KEY_CAPS_LOCK", "KEY_SPACE"]
        );
        assert_eq!(of_key(KeyCode::Eject), None);
    }
}
