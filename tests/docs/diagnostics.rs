use footlight::{Code, Severity};

#[test]
fn the_diagnostics_page_is_what_the_table_of_codes_says() {
    let page = std::fs::read_to_string("docs/diagnostics.md").unwrap().replace("\r\n", "\n");
    let mut expected = page.split("\n## ").next().unwrap().to_owned();
    for (severity, heading) in [(Severity::Warning, "Warnings"), (Severity::Error, "Errors"), (Severity::Note, "Notes")]
    {
        expected += &format!("\n## {heading}\n\n| code | meaning |\n|---|---|\n");
        for code in Code::ALL.iter().filter(|code| code.severity() == severity) {
            expected += &format!("| `{code}` | {} |\n", code.summary());
        }
    }
    if page != expected {
        std::fs::write("docs/diagnostics.actual.txt", expected).unwrap();
        panic!("docs/diagnostics.md is out of date: move docs/diagnostics.actual.txt over it");
    }
}
