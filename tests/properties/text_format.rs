use footlight_formats::proto::{ProtoMessage, quoted};
use proptest::prelude::*;

#[derive(Clone, Debug)]
enum Value {
    Text(String),
    Number(f64),
    Block(Vec<Value>),
}

fn values() -> impl Strategy<Value = Vec<Value>> {
    let leaf = prop_oneof![
        any::<String>().prop_map(Value::Text),
        "[\"'\\\\\n\t#{}a]*".prop_map(Value::Text),
        (-1e30..1e30).prop_map(Value::Number)
    ];
    let value = leaf.prop_recursive(4, 32, 4, |inner| prop::collection::vec(inner, 0..4).prop_map(Value::Block));
    prop::collection::vec(value, 0..6)
}

/// `gaps` go between the tokens, and `style` picks among the forms that mean the same.
fn write(values: &[Value], gaps: &[&str], style: usize, text: &mut String) {
    for (index, value) in values.iter().enumerate() {
        let gap = gaps[(style + index) % gaps.len()];
        let style = style + index;
        *text += &format!("field{index}{gap}");
        match value {
            Value::Text(string) if style.is_multiple_of(2) => *text += &format!(":{gap}{}", quoted(string)),
            Value::Text(string) => {
                *text += &format!(": ''{}", string.bytes().map(|byte| format!("{gap}'\\{byte:o}'")).collect::<String>())
            }
            Value::Number(number) => *text += &format!(":{gap}{number:e}"),
            Value::Block(inner) => {
                let [open, close] = [["{", "}"], [": {", "}"], ["<", ">"]][style % 3];
                *text += open;
                write(inner, gaps, style + 1, text);
                *text += close;
            }
        }
        *text += &format!("{gap}{} ", ["", ",", ";"][style % 3]);
    }
}

fn assert_holds(message: &ProtoMessage, values: &[Value], text: &str) {
    for (index, value) in values.iter().enumerate() {
        let name = format!("field{index}");
        let field = message.field(&name).unwrap();
        assert!(text.split('\n').nth(field.location.line as usize - 1).unwrap().contains(&name));
        match value {
            Value::Text(string) => assert_eq!(field.text().unwrap(), *string),
            Value::Number(number) => assert_eq!(field.number().unwrap(), *number),
            Value::Block(inner) => assert_holds(field.message().unwrap(), inner, text),
        }
    }
}

proptest! {
    #![proptest_config(crate::config(300))]

    #[test]
    fn what_is_written_in_any_style_is_read_back_with_its_lines(
        values in values(),
        gaps in prop::collection::vec(prop::sample::select(&["", " ", "\n", "\t", " # a { comment\n"]), 1..4),
        style in 0..6_usize,
    ) {
        let mut text = String::new();
        write(&values, &gaps, style, &mut text);
        let message = ProtoMessage::parse("/a".into(), &text).unwrap();
        assert_holds(&message, &values, &text);
        let printed = message.to_string();
        assert_holds(&ProtoMessage::parse("/a".into(), &printed).unwrap(), &values, &printed);
    }

    #[test]
    fn any_text_is_read_or_is_refused_at_one_of_its_lines(text in "[a1:{}<>\\[\\]\"'\\\\#,; \nxu7é]{0,60}") {
        if let Err(error) = ProtoMessage::parse("/a".into(), &text) {
            prop_assert!((1..=text.split('\n').count()).contains(&(error.location.unwrap().line as usize)));
        }
    }
}
