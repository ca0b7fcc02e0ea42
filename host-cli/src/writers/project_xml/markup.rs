//! Elements, dates and durations as Microsoft Project XML spells them.

use std::fmt::Display;

use crate::plan::{Date, Hours, Moment};
use crate::text::printable;

#[derive(Default)]
pub struct Xml {
    pub text: String,
    open: Vec<&'static str>,
}

impl Xml {
    fn line(&mut self, content: impl Display) -> &mut Self {
        self.text += &format!("{:1$}{content}\n", "", 2 * (self.open.len() + 1));
        self
    }

    pub fn begin(&mut self, name: &'static str) -> &mut Self {
        self.line(format!("<{name}>")).open.push(name);
        self
    }

    pub fn end(&mut self) -> &mut Self {
        let name = self.open.pop().unwrap_or_default();
        self.line(format!("</{name}>"))
    }

    /// All text enters the file here, which is what keeps it from being taken for markup.
    pub fn put(&mut self, name: &str, value: impl Display) -> &mut Self {
        let text = printable(&value.to_string());
        let text = text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        self.line(format!("<{name}>{text}</{name}>"))
    }

    pub fn maybe(&mut self, name: &str, value: Option<impl Display>) -> &mut Self {
        match value {
            Some(value) => self.put(name, value),
            None => self,
        }
    }

    pub fn hours(&mut self, hours: &Hours) -> &mut Self {
        if !hours.is_off() {
            self.begin("WorkingTimes");
            for &(from, until) in hours.shifts() {
                self.begin("WorkingTime")
                    .put("FromTime", clock(from))
                    .put("ToTime", clock(until))
                    .end();
            }
            self.end();
        }
        self
    }

    pub fn exceptions(&mut self, days: impl IntoIterator<Item = (Date, Hours)>) -> &mut Self {
        self.begin("Exceptions");
        for (date, hours) in days {
            self.begin("Exception")
                .put("EnteredByOccurrences", 0)
                .begin("TimePeriod");
            self.put("FromDate", format!("{date}T00:00:00"))
                .put("ToDate", format!("{date}T23:59:00"))
                .end();
            self.put("Occurrences", 1)
                .put("Type", 1)
                .put("DayWorking", u8::from(!hours.is_off()));
            self.hours(&hours).end();
        }
        self.end()
    }
}

pub fn clock(time: u32) -> String {
    format!(
        "{:02}:{:02}:{:02}",
        time / 3_600 % 24,
        time / 60 % 60,
        time % 60
    )
}

pub fn length(seconds: i64) -> String {
    format!(
        "PT{}H{}M{}S",
        seconds / 3_600,
        seconds / 60 % 60,
        seconds % 60
    )
}

pub fn stamp(Moment { date, time }: Moment) -> String {
    let time = time.unwrap_or(0);
    let date = if time == 24 * 3_600 {
        date.tomorrow().unwrap_or(date)
    } else {
        date
    };
    format!("{date}T{}", clock(time))
}
