//! The settings of the paper's algorithm that a sweep tries.

use std::str::FromStr;

use clap::{Args, value_parser};
use picoplan_core::PaperParameters;

use crate::diagnostic::{Diagnostic, quoted};
use crate::engine::MOST_INDIVIDUALS;

const MOST_SETTINGS: usize = 1_000;

#[derive(Args, Debug)]
#[command(next_help_heading = "Grid")]
pub struct Grid {
    /// Individuals in each generation
    #[arg(long, value_name = "LIST", default_value = "8")]
    population: Values,
    /// Generations after the first
    #[arg(long, value_name = "LIST", default_value = "50")]
    generations: Values,
    /// Hold population x generations at N: each population gets N / population generations
    #[arg(long, value_name = "N", conflicts_with = "generations")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    individuals: Option<u32>,
    /// The best individuals, which go on unchanged [default: 3]
    #[arg(long, value_name = "LIST")]
    elite: Option<Values>,
    /// Jumps in each new individual [default: 2, 5 or 10, by the problem's size]
    #[arg(long, value_name = "LIST")]
    jumps: Option<Values>,
    /// Micro-moves in each new individual [default: 2, 5 or 10, by the problem's size]
    #[arg(long, value_name = "LIST")]
    micro_moves: Option<Values>,
}

type GridAxis = fn(&mut PaperParameters) -> &mut Option<u32>;

impl Grid {
    /// Lists every combination of the values. The population changes slowest.
    pub fn settings(&self) -> Result<Vec<PaperParameters>, Diagnostic> {
        let axes: [(GridAxis, Option<&Values>); 5] = [
            (|s| &mut s.population, Some(&self.population)),
            (|s| &mut s.generations, Some(&self.generations)),
            (|s| &mut s.elite, self.elite.as_ref()),
            (|s| &mut s.jumps, self.jumps.as_ref()),
            (|s| &mut s.micro_moves, self.micro_moves.as_ref()),
        ];
        let mut settings = vec![PaperParameters::default()];
        for (axis, values) in axes {
            let Some(Values(values)) = values else {
                continue;
            };
            if settings.len() * values.len() > MOST_SETTINGS {
                return Err(Diagnostic::error(too_many()));
            }
            let along = |mut setting| {
                values.iter().map(move |&value| {
                    *axis(&mut setting) = Some(value);
                    setting
                })
            };
            settings = settings.into_iter().flat_map(along).collect();
        }
        settings
            .into_iter()
            .map(|setting| self.complete(setting))
            .collect()
    }

    fn complete(&self, mut setting: PaperParameters) -> Result<PaperParameters, Diagnostic> {
        let population = setting.population.unwrap_or_default();
        if !(1..=MOST_INDIVIDUALS).contains(&population) {
            return Err(Diagnostic::error(format!(
                "a population of {population} is past the limits of 1 and {MOST_INDIVIDUALS}"
            )));
        }
        if let Some(individuals) = self.individuals {
            if individuals < population {
                return Err(Diagnostic::error(format!(
                    "--individuals {individuals} leaves a population of {population} no generation"
                )));
            }
            setting.generations = Some(individuals / population);
        }
        Ok(setting)
    }
}

fn too_many() -> String {
    format!("too many settings: the limit is {MOST_SETTINGS}")
}

/// Numbers and ranges between commas: `5,8,10`, `1..5` or `0..20:5`. A range includes its end.
#[derive(Clone, Debug, PartialEq)]
struct Values(Vec<u32>);

impl FromStr for Values {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut values = Vec::new();
        for item in text.split(',') {
            let range = range(item).ok_or_else(|| {
                format!(
                    "{} is no number or rising range, such as 8, 1..5 or 0..20:5",
                    quoted(item)
                )
            })?;
            for value in range {
                if !values.contains(&value) {
                    values.push(value);
                }
                if values.len() > MOST_SETTINGS {
                    return Err(too_many());
                }
            }
        }
        Ok(Self(values))
    }
}

fn range(item: &str) -> Option<impl Iterator<Item = u32>> {
    let number = |text: &str| text.trim().parse::<u32>().ok();
    let (first, rest) = item.split_once("..").unwrap_or((item, item));
    let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
    let (first, last, step) = (number(first)?, number(last)?, number(step)?);
    (first <= last && step > 0).then(|| (first..=last).step_by(step as usize))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_hold_numbers_and_ranges() {
        let values = vec![8, 1, 2, 3, 0, 5, 10];
        assert_eq!("8, 1..3,0..12:5,2".parse(), Ok(Values(values)));
        for wrong in ["", "1,", "3..1", "1..5:0", "4:2", "-1", "0..4294967295"] {
            assert!(wrong.parse::<Values>().is_err(), "{wrong}");
        }
    }
}
