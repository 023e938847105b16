//! The stage knows objects and components only by these keys.

slotmap::new_key_type! {
    pub struct ObjectKey;
    pub struct ComponentKey;
    pub struct ItemKey;
}
