//! A closed set of words, and the macro that declares one from a table.

/// What `help` says about a word.
#[derive(Clone, Copy, Debug)]
pub struct Help {
    pub usage: &'static str,
    pub summary: &'static str,
    /// A script that runs on its own.
    pub example: &'static str,
}

/// A closed set of words, read in any letter case.
pub trait Word: Copy + 'static {
    const ALL: &'static [Self];

    /// The word as it is printed, then the other spellings that are read.
    fn spellings(self) -> &'static [&'static str];

    fn name(self) -> &'static str {
        self.spellings()[0]
    }

    fn parse(text: &str) -> Option<Self> {
        let is_spelled =
            |word: &Self| word.spellings().iter().any(|s| s.eq_ignore_ascii_case(text));
        Self::ALL.iter().copied().find(is_spelled)
    }

    fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL.iter().map(|word| word.name())
    }
}

/// Declares a [`Word`] enum from rows `Variant "spelling" | "other" => usage, summary, example;`.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $($spelling:literal)|+;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),+ }

        impl $crate::syntax::vocabulary::Word for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn spellings(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($spelling),+]),+ }
            }
        }
    };
    ($(#[$doc:meta])* $name:ident {
        $($variant:ident $($spelling:literal)|+ => $usage:literal, $summary:literal, $example:literal;)+
    }) => {
        words! { $(#[$doc])* $name { $($variant $($spelling)|+;)+ } }

        impl $name {
            pub fn help(self) -> $crate::syntax::vocabulary::Help {
                let (usage, summary, example) =
                    match self { $(Self::$variant => ($usage, $summary, $example)),+ };
                $crate::syntax::vocabulary::Help { usage, summary, example }
            }
        }
    };
}
pub(super) use words;
