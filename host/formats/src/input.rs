//! `.input_binding`.

use footlight_base::Result;
use ustr::Ustr;

use crate::proto::ProtoMessage;

/// Returns each trigger, by Defold's name for it, with an action that it triggers.
pub fn read_bindings(message: &ProtoMessage) -> Result<Vec<(Ustr, Ustr)>> {
    let binding = |trigger: &ProtoMessage| Ok((canonical(&trigger.word("input")), trigger.name("action")?));
    let lists = ["key_trigger", "mouse_trigger", "gamepad_trigger", "touch_trigger", "text_trigger"]
        .map(|list| message.blocks(list, binding));
    Ok(lists.into_iter().collect::<Result<Vec<_>>>()?.concat())
}

/// The first three mouse buttons have two names each.
pub fn canonical(trigger: &str) -> Ustr {
    match trigger {
        "MOUSE_BUTTON_1" => "MOUSE_BUTTON_LEFT",
        "MOUSE_BUTTON_2" => "MOUSE_BUTTON_RIGHT",
        "MOUSE_BUTTON_3" => "MOUSE_BUTTON_MIDDLE",
        other => other,
    }
    .into()
}

/// The name of every key and mouse button.
pub fn triggers() -> impl Iterator<Item = String> {
    const KEYS: &str = "SPACE EXCLAIM QUOTEDBL HASH DOLLAR AMPERSAND QUOTE LPAREN RPAREN ASTERISK PLUS COMMA MINUS \
        PERIOD SLASH COLON SEMICOLON LESS EQUALS GREATER QUESTION AT LBRACKET BACKSLASH RBRACKET CARET UNDERSCORE \
        BACKQUOTE LBRACE PIPE RBRACE TILDE ESC UP DOWN LEFT RIGHT LSHIFT RSHIFT LCTRL RCTRL LALT RALT LSUPER RSUPER \
        TAB ENTER BACKSPACE INSERT DEL PAGEUP PAGEDOWN HOME END KP_DIVIDE KP_MULTIPLY KP_SUBTRACT KP_ADD KP_DECIMAL \
        KP_EQUAL KP_ENTER KP_NUM_LOCK CAPS_LOCK SCROLL_LOCK PAUSE MENU BACK";
    const MOUSE: &str = "BUTTON_LEFT BUTTON_MIDDLE BUTTON_RIGHT WHEEL_UP WHEEL_DOWN";
    let numbered = (1..=12).map(|number| format!("F{number}")).chain((0..=9).map(|number| format!("KP_{number}")));
    let keys = KEYS.split(' ').map(String::from).chain(('A'..='Z').chain('0'..='9').map(String::from)).chain(numbered);
    let buttons = MOUSE.split(' ').map(String::from).chain((1..=8).map(|number| format!("BUTTON_{number}")));
    keys.map(|key| format!("KEY_{key}")).chain(buttons.map(|button| format!("MOUSE_{button}")))
}

/// The name of every button of a gamepad, and of each direction of its sticks.
pub const GAMEPAD_TRIGGERS: [&str; 25] = [
    "GAMEPAD_LSTICK_LEFT",
    "GAMEPAD_LSTICK_RIGHT",
    "GAMEPAD_LSTICK_DOWN",
    "GAMEPAD_LSTICK_UP",
    "GAMEPAD_LSTICK_CLICK",
    "GAMEPAD_RSTICK_LEFT",
    "GAMEPAD_RSTICK_RIGHT",
    "GAMEPAD_RSTICK_DOWN",
    "GAMEPAD_RSTICK_UP",
    "GAMEPAD_RSTICK_CLICK",
    "GAMEPAD_LPAD_LEFT",
    "GAMEPAD_LPAD_RIGHT",
    "GAMEPAD_LPAD_DOWN",
    "GAMEPAD_LPAD_UP",
    "GAMEPAD_RPAD_LEFT",
    "GAMEPAD_RPAD_RIGHT",
    "GAMEPAD_RPAD_DOWN",
    "GAMEPAD_RPAD_UP",
    "GAMEPAD_LTRIGGER",
    "GAMEPAD_RTRIGGER",
    "GAMEPAD_LSHOULDER",
    "GAMEPAD_RSHOULDER",
    "GAMEPAD_START",
    "GAMEPAD_BACK",
    "GAMEPAD_GUIDE",
];
