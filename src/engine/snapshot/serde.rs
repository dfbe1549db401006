//! A snapshot through serde: a struct of its version, its checksum and its text.
//!
//! Reading one only copies the text. All else waits for an engine, which has limits.

use std::fmt;

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Snapshot;

const FIELDS: &[&str] = &["version", "checksum", "session"];

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Snapshot", FIELDS.len())?;
        fields.serialize_field(FIELDS[0], &self.version)?;
        fields.serialize_field(FIELDS[1], &self.checksum)?;
        fields.serialize_field(FIELDS[2], &*self.text)?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Snapshot {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Snapshot, D::Error> {
        deserializer.deserialize_struct("Snapshot", FIELDS, Fields::default())
    }
}

#[derive(Default)]
struct Fields(Option<u32>, Option<u32>, Option<String>);

impl Fields {
    fn finish<E: de::Error>(self) -> Result<Snapshot, E> {
        let missing = |field: usize| move || E::missing_field(FIELDS[field]);
        Ok(Snapshot {
            version: self.0.ok_or_else(missing(0))?,
            checksum: self.1.ok_or_else(missing(1))?,
            text: self.2.ok_or_else(missing(2))?.into(),
        })
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Snapshot;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a snapshot of a CalcScript session")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Snapshot, A::Error> {
        Fields(fields.next_element()?, fields.next_element()?, fields.next_element()?).finish()
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<Snapshot, A::Error> {
        while let Some(name) = fields.next_key::<String>()? {
            match FIELDS.iter().position(|known| *known == name) {
                Some(0) => self.0 = Some(fields.next_value()?),
                Some(1) => self.1 = Some(fields.next_value()?),
                Some(_) => self.2 = Some(fields.next_value()?),
                None => return Err(de::Error::unknown_field(&name, FIELDS)),
            }
        }
        self.finish()
    }
}
