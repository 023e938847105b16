use footlight::compositor::{Displayable, Kind, Placing, Prop};
use footlight::{Host, Project};
use proptest::prelude::*;

proptest! {
    #![proptest_config(crate::config(30))]

    /// Each part appends its digit to a number in base 4, which the last turns into a colour.
    #[test]
    fn parts_run_once_each_by_priority_and_then_by_name(
        priorities in prop::array::uniform3(300..303_u32),
        listed in prop::collection::vec((1..=3_usize, prop::bool::weighted(0.15)), 0..8),
    ) {
        let mut host = Host::new(&Project::empty().size(2, 2)).unwrap();
        let ends = "#pragma fragment 250\nfloat digits = 0.0;\n#pragma fragment 900\ngl_FragColor = vec4(digits / 255.0, 0.0, 0.0, 1.0);";
        host.register_part("my.ends", ends).unwrap();
        for (digit, priority) in (1..).zip(priorities) {
            let text = format!("#pragma fragment {priority}\ndigits = digits * 4.0 + {digit}.0;");
            host.register_part(&format!("my.part{digit}"), &text).unwrap();
        }
        let names = listed.iter().map(|&(digit, is_removed)| format!("{}my.part{digit}", if is_removed { "-" } else { "" }));
        let names: Prop = names.chain(["my.ends".to_owned()]).map(|name| Prop::from(name.as_str())).collect();
        let node = Displayable::new(Kind::Transform).with("child", "#fff").unwrap().with("shader", names).unwrap();
        host.show(&node, &Placing::default());

        let mut digits: Vec<_> = (1..=3).filter(|&digit| listed.contains(&(digit, false)) && !listed.contains(&(digit, true))).collect();
        digits.sort_by_key(|&digit| priorities[digit - 1]);
        let expected = digits.into_iter().fold(0, |number, digit| number * 4 + digit as u8);
        prop_assert_eq!(crate::next_frame(&mut host).rgba8(0, 0), Some([expected, 0, 0, 255]));
    }
}
