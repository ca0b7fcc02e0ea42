//! Rows of figures, described once and given as a table, as CSV or as JSON.

use serde::{Serialize, Serializer};

use crate::formats::formula_safe;
use crate::plan::{Decimal, Moment};
use crate::writers::terminal::{Column, Screen, Table};

/// How many digits follow the point in a mean or a percentage. Tables show the first number, and
/// CSV and JSON keep the second.
const SHOWN_PLACES: usize = 2;
const KEPT_PLACES: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    Empty,
    Text(String),
    Count(u64),
    Exact(Decimal),
    #[serde(serialize_with = "rounded")]
    Real(f64),
}

fn rounded<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    let decimal: Option<Decimal> = format!("{value:.KEPT_PLACES$}").parse().ok();
    decimal.serialize(serializer)
}

impl Value {
    fn text(self, places: usize) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text,
            Self::Count(count) => count.to_string(),
            Self::Exact(number) => number.to_string(),
            Self::Real(number) => format!("{number:.places$}"),
        }
    }

    fn csv(self) -> String {
        match self {
            Self::Text(text) => formula_safe(&text).into_owned(),
            number => number.text(KEPT_PLACES),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<u64> for Value {
    fn from(count: u64) -> Self {
        Self::Count(count)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<Decimal> for Value {
    fn from(number: Decimal) -> Self {
        Self::Exact(number)
    }
}

impl From<Moment> for Value {
    fn from(date: Moment) -> Self {
        Self::Text(date.to_string())
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Real(number)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, T::into)
    }
}

/// One column of a listing.
#[derive(Debug)]
pub struct Field<R> {
    key: &'static str,
    heading: Option<&'static str>,
    value: fn(&R) -> Value,
}

impl<R> Field<R> {
    /// A field that CSV and JSON have under `key`, and that tables leave out.
    pub fn new(key: &'static str, value: fn(&R) -> Value) -> Self {
        let heading = None;
        Self {
            key,
            heading,
            value,
        }
    }

    /// Shows the field in tables too, under `heading`, unless it is empty in every row.
    pub fn shown(self, heading: &'static str) -> Self {
        self.shown_if(true, heading)
    }

    pub fn shown_if(mut self, is_shown: bool, heading: &'static str) -> Self {
        self.heading = is_shown.then_some(heading);
        self
    }
}

/// Rows with the fields to list for each. In JSON it is an array of objects.
#[derive(Debug)]
pub struct Listing<'a, R> {
    pub fields: Vec<Field<R>>,
    pub rows: &'a [R],
}

impl<R> Listing<'_, R> {
    pub fn table(&self, screen: Screen) -> String {
        let shown = self.fields.iter().filter_map(|field| {
            let mut values = self.rows.iter().map(field.value);
            let column = match values.find(|value| *value != Value::Empty)? {
                Value::Text(_) => Column::text(field.heading?),
                _ => Column::number(field.heading?),
            };
            Some((field.value, column))
        });
        let (values, columns): (Vec<_>, Vec<_>) = shown.unzip();
        let mut table = Table::new(columns);
        for row in self.rows {
            table.push(values.iter().map(|value| value(row).text(SHOWN_PLACES)));
        }
        table.render(screen)
    }

    pub fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = self.fields.iter().map(|f| f.key.to_owned()).collect();
        let record = |row| self.fields.iter().map(|f| (f.value)(row).csv()).collect();
        for record in std::iter::once::<Vec<_>>(header).chain(self.rows.iter().map(record)) {
            (writer.write_record(record)).expect("the records are of one length");
        }
        let bytes = writer.into_inner().expect("a vector takes any write");
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

impl<R> Serialize for Listing<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.rows.iter().map(|row| Object(&self.fields, row)))
    }
}

struct Object<'a, R>(&'a [Field<R>], &'a R);

impl<R> Serialize for Object<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.0
                .iter()
                .map(|field| (field.key, (field.value)(self.1))),
        )
    }
}
