//! Which warnings the user has silenced, and which are errors.

use crate::codes::{Code, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Deny,
}

/// A list of rules. A rule that names a code beats a rule for `all`, and otherwise the later rule wins.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// A rule with no code is for every warning.
    rules: Vec<(Option<Code>, Level)>,
}

impl Policy {
    /// Adds a rule for each name in a list that commas or spaces divide. The error lists the valid names.
    pub fn add(&mut self, level: Level, names: &str) -> Result<(), String> {
        for name in names.split([',', ' ']).filter(|name| !name.is_empty()) {
            let code = Code::named(name);
            let problem = match code {
                None if name != "all" => "is not the code of a warning",
                Some(code) if level == Level::Allow && code.severity() == Severity::Error => "is always an error",
                _ => {
                    self.rules.push((code, level));
                    continue;
                }
            };
            let warnings = Code::ALL.iter().filter(|code| code.severity() == Severity::Warning);
            let known: Vec<_> = warnings.map(|code| code.name()).collect();
            return Err(format!("`{name}` {problem}; it could be {} or all", known.join(", ")));
        }
        Ok(())
    }

    /// Returns the level of a warning, or `None` where no rule covers it.
    pub fn level_of(&self, code: Code) -> Option<Level> {
        let last_for = |subject| self.rules.iter().rfind(|&&(known, _)| known == subject).map(|&(_, level)| level);
        last_for(Some(code)).or_else(|| last_for(None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_code_beats_all_in_either_order() {
        for rules in
            [[(Level::Allow, "wrong-case"), (Level::Deny, "all")], [(Level::Deny, "all"), (Level::Allow, "wrong-case")]]
        {
            let mut policy = Policy::default();
            for (level, names) in rules {
                policy.add(level, names).unwrap();
            }
            assert_eq!(policy.level_of(Code::WrongCase), Some(Level::Allow));
            assert_eq!(policy.level_of(Code::LostMessage), Some(Level::Deny));
        }
    }

    #[test]
    fn the_later_rule_for_a_code_wins() {
        let mut policy = Policy::default();
        policy.add(Level::Allow, "wrong-case, lost-message").unwrap();
        policy.add(Level::Deny, "wrong-case").unwrap();
        let levels = [Code::WrongCase, Code::LostMessage, Code::UndrawnTag].map(|code| policy.level_of(code));
        assert_eq!(levels, [Some(Level::Deny), Some(Level::Allow), None]);
    }

    #[test]
    fn errors_and_unknown_names_cannot_be_allowed() {
        assert!(Policy::default().add(Level::Allow, "missing-file").unwrap_err().contains("always an error"));
        assert!(Policy::default().add(Level::Deny, "wrong").unwrap_err().contains("wrong-case"));
    }
}
