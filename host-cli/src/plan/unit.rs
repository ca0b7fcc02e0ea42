//! Units of working time, as desktop planners have them by default.

use super::folded;

/// A day has 8 hours, a week 5 days and a month 20.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
    Weeks,
    Months,
}

/// Each unit's spellings, with the one for reports first.
const SPELLINGS: [(Unit, &str); 6] = [
    (Unit::Seconds, "seconds second secs sec s sek sekunden 秒"),
    (
        Unit::Minutes,
        "minutes minute mins min m minuten minutos 分钟 分鐘 分",
    ),
    (
        Unit::Hours,
        "hours hour hrs hr h std stunde stunden heure heures hora horas 小时 小時 工时 个工时 时",
    ),
    (
        Unit::Days,
        "days day dys dy d workday workdays workingday workingdays wd tag tage tagen t jour jours j día días dia dias 天 日 工作日 个工作日 個工作日",
    ),
    (
        Unit::Weeks,
        "weeks week wks wk w woche wochen semaine semaines sem semana semanas 周 週 星期 周工时",
    ),
    (
        Unit::Months,
        "months month mons mon mos mo monat monate mois mes meses 月 个月 個月 月工时",
    ),
];

impl Unit {
    pub fn named(word: &str) -> Option<Self> {
        let word = folded(word.trim_end_matches('.'));
        let is_spelt = |spellings: &str| spellings.split(' ').any(|spelling| spelling == word);
        let (unit, _) = SPELLINGS
            .iter()
            .find(|(_, spellings)| is_spelt(spellings))?;
        Some(*unit)
    }

    pub fn name(self) -> &'static str {
        SPELLINGS[self as usize]
            .1
            .split(' ')
            .next()
            .unwrap_or_default()
    }

    pub fn seconds(self) -> u32 {
        const DAY: u32 = 8 * 3_600;
        match self {
            Self::Seconds => 1,
            Self::Minutes => 60,
            Self::Hours => 3_600,
            Self::Days => DAY,
            Self::Weeks => 5 * DAY,
            Self::Months => 20 * DAY,
        }
    }

    /// The length of a day or a week in days.
    pub fn whole_days(self) -> Option<u32> {
        matches!(self, Self::Days | Self::Weeks).then(|| self.seconds() / Self::Days.seconds())
    }
}
