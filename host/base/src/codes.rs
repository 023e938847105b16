//! The one table of every kind of error and warning. A test writes `docs/diagnostics.md` from it.
//!
//! Users put these names in their settings and their CI, so a name is never changed or removed.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something that a setting asked to be told.
    Note,
    Warning,
    Error,
}

macro_rules! codes {
    ($($(#[doc = $summary:literal])+ $variant:ident = $name:literal, $severity:ident;)+) => {
        /// A kind of error or warning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[doc = $summary])+ $variant),+
        }

        impl Code {
            /// Lists every code.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Returns the stable name, such as `unread-constant`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }

            /// Returns the severity that the code has when it is neither allowed nor denied.
            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity),+
                }
            }

            /// Returns what the code means, as the manual says it.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($summary),+).trim_start()),+
                }
            }
        }
    };
}

codes! {
    /// A file, an object or a node would contain itself.
    CircularReference = "circular-reference", Error;
    /// A script uses a node, a texture, a render target or a component that has been deleted.
    DeletedResource = "deleted-resource", Error;
    /// The OpenGL driver refused a call, or lacks a feature.
    DriverError = "driver-error", Error;
    /// Two objects, collections, parts or resources have the same name.
    DuplicateName = "duplicate-name", Error;
    /// A function was given an argument that it cannot use.
    InvalidArgument = "invalid-argument", Error;
    /// A file's contents are not valid for its type.
    InvalidFile = "invalid-file", Error;
    /// A shader part is malformed, or conflicts with another part.
    InvalidPart = "invalid-part", Error;
    /// A setting has a value that it cannot take.
    InvalidSetting = "invalid-setting", Error;
    /// A texture or a render target has a size or a layout that the driver cannot make.
    InvalidTexture = "invalid-texture", Error;
    /// A property or a field of a message has the wrong type, or lies outside its range.
    InvalidValue = "invalid-value", Error;
    /// The project went over one of the `limits.*` settings.
    LimitExceeded = "limit-exceeded", Error;
    /// A Lua file does not compile.
    LuaSyntax = "lua-syntax", Error;
    /// A file is in neither the project nor its libraries.
    MissingFile = "missing-file", Error;
    /// A draw has no value for a uniform, a sampler or an attribute that its shader reads.
    MissingInput = "missing-input", Error;
    /// `export` cannot carry this over to Defold.
    NotExported = "not-exported", Error;
    /// A script sets a property that can only be read.
    ReadOnlyProperty = "read-only-property", Error;
    /// A script raised an error.
    ScriptError = "script-error", Error;
    /// A shader does not compile or link.
    ShaderError = "shader-error", Error;
    /// The operating system could not read, write or watch a file, or open a window.
    SystemError = "system-error", Error;
    /// An assertion of a test does not hold.
    TestFailure = "test-failure", Error;
    /// Something is larger than a fixed maximum that no setting raises.
    TooLarge = "too-large", Error;
    /// A script or a file names an object, a component, a property or a resource that does not exist.
    UnknownName = "unknown-name", Error;
    /// The project needs a feature that this build of footlight lacks.
    Unsupported = "unsupported", Error;
    /// A function was called from a kind of script that cannot use it.
    WrongCaller = "wrong-caller", Error;
    /// A path names another type of file than the one that is needed there.
    WrongFileType = "wrong-file-type", Error;

    /// `bake` turned a built-in uniform into a constant, which the render script must now set.
    BakedUniform = "baked-uniform", Warning;
    /// A file has an error, and no build reaches that file.
    BrokenUnusedFile = "broken-unused-file", Warning;
    /// A `render` command was made outside the render script's `update`, so it never runs.
    CommandOutsideUpdate = "command-outside-update", Warning;
    /// A `.rpy` file registers a shader with arguments that only Python could work out.
    ComputedShader = "computed-shader", Warning;
    /// A depth buffer is sampled, and was not made with `render.TEXTURE_BIT`.
    DepthNotSampleable = "depth-not-sampleable", Warning;
    /// A shader, texture or target needs more than the chosen device guarantees.
    DeviceLimit = "device-limit", Warning;
    /// The chosen device would not compile or link this shader. It is an error under `--strict`.
    DeviceRefuses = "device-refuses", Warning;
    /// `render.dispatch_compute` was called with no compute program set.
    DispatchWithoutProgram = "dispatch-without-program", Warning;
    /// `export --in-place` needs a change to a file of yours, which it never makes itself.
    ExportStep = "export-step", Warning;
    /// A draw samples the render target that it draws to.
    FeedbackLoop = "feedback-loop", Warning;
    /// The project uses a feature that only footlight has. Only `check` looks for this.
    FootlightOnly = "footlight-only", Warning;
    /// The driver computes `mediump` in 32 bits, so the picture does not show what a phone would lose.
    FullPrecision = "full-precision", Warning;
    /// A glTF scene is off-centre, and Defold before 1.13 would have moved it.
    GltfOffCenter = "gltf-off-center", Warning;
    /// A call names an animation, a layer or an object that does not exist, and does nothing.
    IgnoredCall = "ignored-call", Warning;
    /// A message was posted to an object or a component that does not exist.
    LostMessage = "lost-message", Warning;
    /// A clock is held in a `mediump` float, which soon moves in visible steps on a phone.
    LowPrecision = "low-precision", Warning;
    /// A target gets fewer samples than it asks for, so its edges differ from another driver's.
    LoweredSamples = "lowered-samples", Warning;
    /// A text has a character that its font cannot draw. As in Defold, `~` stands for it if the font has that.
    MissingCharacter = "missing-character", Warning;
    /// A vector, a quat or a matrix holds NaN. Strict mode refuses it.
    NotANumber = "not-a-number", Warning;
    /// The project uses sound, networking or another part of Defold that does nothing here.
    NotHosted = "not-hosted", Warning;
    /// A script uses a file that Defold would not have built or loaded. Strict mode refuses it.
    NotInBuild = "not-in-build", Warning;
    /// A collection or a GUI holds more than its `max_count` or `max_nodes`. Strict mode refuses it.
    OverCapacity = "over-capacity", Warning;
    /// A collection proxy got a message that does not suit its state, such as `enable` before `load`.
    ProxyState = "proxy-state", Warning;
    /// Defold refuses an argument, or reads it in another way. Strict mode does as Defold does.
    RefusedArgument = "refused-argument", Warning;
    /// Defold refuses a call from this kind of script, or into another collection. Strict mode refuses it too.
    RefusedCaller = "refused-caller", Warning;
    /// Defold refuses a message for its size or its fields, or drops some of them. Strict mode does as Defold does.
    RefusedMessage = "refused-message", Warning;
    /// Defold lacks a property, or refuses this value for it. Strict mode refuses it too.
    RefusedProperty = "refused-property", Warning;
    /// A script calls a function that does nothing in today's Defold.
    RemovedFunction = "removed-function", Warning;
    /// A script uses a name that Defold has removed. In strict mode it is nil.
    RemovedName = "removed-name", Warning;
    /// A constant buffer changes after a draw that uses it. In Defold and in strict mode, that draw sees the change.
    ReusedConstantBuffer = "reused-constant-buffer", Warning;
    /// A script treats `self` as a table. In Defold and in strict mode it is userdata.
    SelfAsTable = "self-as-table", Warning;
    /// Defold's build would refuse this shader. It is an error under `--strict`.
    ShaderRefused = "shader-refused", Warning;
    /// A script reads or sets a cell outside its tilemap.
    TileOutOfBounds = "tile-out-of-bounds", Warning;
    /// A frame has more `render` commands than Defold's queue holds. Strict mode refuses it.
    TooManyCommands = "too-many-commands", Warning;
    /// A buffer is sampled after it was declared transient, when a tiled GPU has thrown it away.
    TransientRead = "transient-read", Warning;
    /// A fraction is passed where Defold reads an integer.
    TruncatedNumber = "truncated-number", Warning;
    /// A compute program has an image with no texture bound to it.
    UnboundImage = "unbound-image", Warning;
    /// No predicate draws a material's tags, so its objects are never seen.
    UndrawnTag = "undrawn-tag", Warning;
    /// `game.project` lists a library that is not at hand.
    UnfetchedDependency = "unfetched-dependency", Warning;
    /// A table of options has a key that the function passes over, here as in Defold.
    UnknownOption = "unknown-option", Warning;
    /// A texture is enabled by a sampler name that the material does not list.
    UnlistedSampler = "unlisted-sampler", Warning;
    /// A predicate matches no material.
    UnmatchedPredicate = "unmatched-predicate", Warning;
    /// No shader reads a constant of a material or of a constant buffer.
    UnreadConstant = "unread-constant", Warning;
    /// A shader does not read one of its material's samplers, so each later texture unit reaches the next one.
    UnreadSampler = "unread-sampler", Warning;
    /// A shader reads a uniform or a sampler that nothing sets.
    UnsetUniform = "unset-uniform", Warning;
    /// A material gives a value to a uniform that is neither a `vec4` nor a `mat4`, which Defold leaves at 0.
    UnsettableUniform = "unsettable-uniform", Warning;
    /// A path differs in case from the file on disk.
    WrongCase = "wrong-case", Warning;

    /// `footlight.log_shaders` asked for the GLSL of each new program.
    ShaderLog = "shader-log", Note;
}

impl Code {
    /// Finds a code by its stable name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
