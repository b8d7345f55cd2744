//! Results for serde, under the feature of that name.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::{OwnedReading, Reading, Readings, Token};

/// A struct of `text` and `weight`.
impl<T> Serialize for Reading<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Reading", 2)?;
        fields.serialize_field("text", self.as_str())?;
        fields.serialize_field("weight", &self.weight())?;
        fields.end()
    }
}

impl<T> Serialize for OwnedReading<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_reading().serialize(serializer)
    }
}

/// A sequence of readings.
impl<T> Serialize for Readings<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

/// A struct of `start`, `end`, `kind`, `text` and `readings`.
impl<T> Serialize for Token<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Token", 5)?;
        fields.serialize_field("start", &self.range().start)?;
        fields.serialize_field("end", &self.range().end)?;
        fields.serialize_field("kind", &self.kind())?;
        fields.serialize_field("text", self.text())?;
        fields.serialize_field("readings", self.readings())?;
        fields.end()
    }
}
