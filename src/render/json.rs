//! A JSON value whose lists and strings are made as they are written.
//!
//! A `serde_json::Value` must be whole in memory. Here a list is an iterator, so an answer with
//! millions of items can be streamed.

use super::Text;

pub enum Json<'a> {
    Plain(serde_json::Value),
    /// A string. Its pieces with the role `Mark` are left out.
    Text(Text<'a>),
    List(Box<dyn Iterator<Item = Json<'a>> + 'a>),
    /// A value that is computed only when all before it has been written.
    Later(Box<dyn FnOnce() -> Json<'a> + 'a>),
    Object(Vec<(&'static str, Json<'a>)>),
}

impl<'a> Json<'a> {
    pub fn list<T: Into<Json<'a>> + 'a>(items: impl Iterator<Item = T> + 'a) -> Json<'a> {
        Json::List(Box::new(items.map(Into::into)))
    }

    pub fn object<const N: usize>(fields: [(&'static str, Json<'a>); N]) -> Json<'a> {
        Json::Object(fields.into())
    }
}

impl<'a> From<Text<'a>> for Json<'a> {
    fn from(text: Text<'a>) -> Json<'a> {
        Json::Text(text)
    }
}

impl<'a, T: Into<Json<'a>>> From<Option<T>> for Json<'a> {
    fn from(value: Option<T>) -> Json<'a> {
        value.map_or(Json::Plain(serde_json::Value::Null), Into::into)
    }
}

macro_rules! plain {
    ($($type:ty),+) => {$(
        impl From<$type> for Json<'_> {
            fn from(value: $type) -> Self {
                Json::Plain(value.into())
            }
        }
    )+};
}
plain!(bool, f64, u32, u64, usize, &str, String);
