//! What a column's heading says about its contents.

use crate::plan::Unit;
use crate::readers::number::narrow;
use crate::readers::sheet::key;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Role {
    Id,
    Name,
    Duration,
    Predecessors,
    Successors,
    Project,
    Release,
    FixedStart,
    ResourceNames,
    /// This role and those below it hold features that the model lacks. They are read only so that
    /// they can be refused.
    Deadline,
    Constraint,
    Lag,
    LinkType,
    Summary,
    OutlineLevel,
    OutlineNumber,
    Active,
}

/// Each role's headings as [`key()`] gives them, from the surest to the vaguest.
pub const HEADINGS: [(Role, &str); 17] = [
    (
        Role::Id,
        "id taskid activityid jobid # no nr num number taskno tasknumber activityno \
        activitynumber jobno jobnr code taskcode activitycode key ref uniqueid uid row rownumber \
        编号 任务编号 活动编号 工序编号 工作编号 标识号 序号 代号 工作代号 工序代号 任务id 編號 \
        wbs task activity job",
    ),
    (
        Role::Name,
        "name taskname activityname jobname title tasktitle task activity job 名称 \
        任务名称 活动名称 工序名称 工作名称 任务 活动 工序 工作 名稱 任務名稱 vorgangsname vorgang \
        nom nomdelatâche tâche nombre nombredetarea tarea description taskdescription \
        activitydescription label",
    ),
    (
        Role::Duration,
        "duration dur taskduration activityduration originalduration \
        plannedduration estimatedduration processingtime 工期 持续时间 历时 时长 持續時間 dauer \
        durée duree duración duracion length estimate time",
    ),
    (
        Role::Predecessors,
        "predecessors predecessor preds pred immediatepredecessors \
        immediatepredecessor predecessorids predecessorid dependson depends dependencies \
        dependency deps after precededby prerequisites prerequisite blockedby 前置任务 紧前 \
        紧前工作 紧前活动 紧前工序 紧前任务 前置 前置活动 前置任務 vorgänger vorgaenger \
        prédécesseurs predecesseurs predecesoras",
    ),
    (
        Role::Successors,
        "successors successor succs succ immediatesuccessors followedby 后续任务 \
        紧后 紧后工作 紧后活动 紧后工序 紧后任务 後續任務 nachfolger successeurs sucesoras",
    ),
    (
        Role::Project,
        "project projectname projectid 项目 项目名称 所属项目 專案 projekt projet proyecto",
    ),
    (
        Role::Release,
        "release releasetime releasedate releaseday earlieststart notbefore \
        startnoearlierthan readytime availablefrom 最早开始 最早开始时间 释放时间",
    ),
    (
        Role::FixedStart,
        "fixedstart fixed fixedat muststarton pinnedstart actualstart 固定开始 \
        固定开始时间 实际开始时间",
    ),
    (
        Role::ResourceNames,
        "resourcenames resourcename resources resource assignedto 资源名称 资源 \
        資源名稱 ressourcennamen nomsressources nombresdelosrecursos",
    ),
    (
        Role::Deadline,
        "deadline deadlines due duedate dueby finishby mustfinishby mustfinishon \
        latestfinish finishnolaterthan startnolaterthan 截止 截止日期 截止时间 期限 最后期限 stichtag échéance \
        fechalímite",
    ),
    (
        Role::Constraint,
        "constrainttype primaryconstraint constraint 限制类型",
    ),
    (Role::Lag, "lag lags leadlag 延隔时间 时距"),
    (
        Role::LinkType,
        "linktype dependencytype relationshiptype 搭接关系",
    ),
    (Role::Summary, "summary issummary 摘要 sammelvorgang"),
    (
        Role::OutlineLevel,
        "outlinelevel indentlevel 大纲级别 gliederungsebene",
    ),
    (Role::OutlineNumber, "outlinenumber wbs 大纲数字"),
    (Role::Active, "active aktiv"),
];

/// A heading's meaning, whatever its case, spacing and punctuation.
#[derive(Clone, Debug)]
pub struct Heading {
    key: String,
    /// The unit that the heading gives, as in `Duration (days)`, `duration_in_days` or just `Days`.
    pub unit: Option<Unit>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text: String = text.chars().take(128).map(narrow).collect();
        let is_break = |c: char| !c.is_alphanumeric();
        let text = text.trim_end_matches(|c| is_break(c) && c != '#');
        let (stem, last) = text.rsplit_once(is_break).unwrap_or(("", text));
        if let Some(unit) = Unit::named(last) {
            let stem = key(stem);
            let stem = stem.strip_suffix("in").unwrap_or(&stem);
            // A letter alone is more likely a resource than a unit.
            let is_word = stem.is_empty() && last.eq_ignore_ascii_case(unit.name());
            let timed = Self {
                key: if is_word { "time" } else { stem }.to_owned(),
                unit: Some(unit),
            };
            let timed_roles = [
                Role::Duration,
                Role::Release,
                Role::FixedStart,
                Role::Deadline,
                Role::Lag,
            ];
            if timed_roles.iter().any(|&role| timed.rank(role).is_some()) {
                return timed;
            }
        }
        Self {
            key: key(text),
            unit: None,
        }
    }

    /// Ranks this heading among the names of `role`, if it is one. The role's own name has rank 0,
    /// and vaguer names rank higher.
    pub fn rank(&self, role: Role) -> Option<usize> {
        let key = match role {
            // These columns may be numbered, as in `Predecessor 1` and `Predecessor 2`.
            Role::Predecessors | Role::Successors => self.key.trim_end_matches(char::is_numeric),
            _ => &self.key,
        };
        let (_, headings) = HEADINGS[role as usize];
        (!key.is_empty() && headings.contains(key))
            .then(|| headings.split(' ').position(|heading| heading == key))?
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_role_finds_its_own_headings() {
        for (role, headings) in HEADINGS {
            for (rank, heading) in headings.split(' ').enumerate() {
                assert_eq!(Heading::new(heading).rank(role), Some(rank), "{heading}");
            }
        }
    }

    #[test]
    fn a_heading_may_give_the_unit() {
        for text in [
            "Duration (h)",
            "duration_hours",
            "Dauer in Stunden",
            "工期（小时）",
            "Hours",
        ] {
            let heading = Heading::new(text);
            assert!(heading.rank(Role::Duration).is_some(), "{text}");
            assert_eq!(heading.unit, Some(Unit::Hours), "{text}");
        }
        assert_eq!(Heading::new("H").rank(Role::Duration), None);
    }
}
