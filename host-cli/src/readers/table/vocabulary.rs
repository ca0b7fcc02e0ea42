//! The words of headings. They are compared without case, accents or punctuation.

use crate::plan::Role;

/// Each role's whole headings, from the surest to the vaguest. Roles take their columns in this
/// order.
pub const HEADINGS: &[(Role, &str)] = &[
    (
        Role::Id,
        "id taskid activityid jobid # no nr num number taskno tasknumber activityno \
        activitynumber jobno jobnr code taskcode activitycode key ref uniqueid uid row rownumber \
        编号 任务编号 活动编号 工序编号 工作编号 标识号 序号 代号 工作代号 工序代号 任务id 編號 \
        wbs task activity job código codice kode код",
    ),
    (
        Role::Name,
        "name taskname activityname jobname title tasktitle task activity job 名称 \
        任务名称 活动名称 工序名称 工作名称 任务 活动 工序 工作 名稱 任務名稱 vorgangsname vorgang \
        nom nomdelatâche tâche nombre nombredetarea tarea description taskdescription \
        activitydescription label actividad activité aufgabe nome tarefa atividade attività \
        название задача タスク名 이름",
    ),
    (
        Role::Duration,
        "duration dur taskduration activityduration originalduration \
        plannedduration estimatedduration processingtime 工期 持续时间 历时 时长 持續時間 dauer \
        durée duración length estimate time",
    ),
    (
        Role::Predecessors,
        "predecessors predecessor preds pred immediatepredecessors \
        immediatepredecessor predecessorids predecessorid dependson depends dependencies \
        dependency deps after precededby prerequisites prerequisite blockedby 前置任务 紧前 \
        紧前工作 紧前活动 紧前工序 紧前任务 前置 前置活动 前置任務 vorgänger vorgaenger \
        prédécesseurs predecesoras",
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
        "fixedstart fixed fixedat muststarton pinnedstart 固定开始 固定开始时间",
    ),
    (
        Role::ActualStart,
        "actualstart actualstarttime actualstartday 实际开始时间 实际开始",
    ),
    (
        Role::ActualFinish,
        "actualfinish actualend actualfinishtime actualendtime actualfinishday 实际完成时间 \
        实际结束时间 实际完成",
    ),
    (
        Role::Remaining,
        "remaining remainingduration remainingtime timeremaining 剩余工期 restdauer duréerestante \
        duraciónrestante",
    ),
    (
        Role::Resources,
        "resourcenames resourcename resources resource assignedto 资源名称 资源 \
        資源名稱 ressourcennamen nomsressources nombresdelosrecursos",
    ),
    (
        Role::Mode,
        "mode modeno modenumber modeid modename executionmode 模式 执行模式 modus modo",
    ),
    (Role::Unit, "durationunit durationunits timeunit timeunits"),
    (
        Role::Deadline,
        "deadline deadlines due duedate dueby finishby mustfinishby latestfinish \
        finishnolaterthan 截止 截止日期 截止时间 期限 最后期限 stichtag échéance \
        fechalímite",
    ),
    (
        Role::Constraint,
        "constrainttype primaryconstraint constraint mustfinishon startnolaterthan 限制类型",
    ),
    (Role::Lag, "lag lags leadlag 延隔时间 时距"),
    (
        Role::LinkType,
        "linktype dependencytype relationshiptype 搭接关系",
    ),
    (
        Role::Summary,
        "summary issummary 摘要 sammelvorgang isgroup esgrupo resumen récapitulative",
    ),
    (
        Role::OutlineLevel,
        "outlinelevel indentlevel 大纲级别 gliederungsebene",
    ),
    (Role::OutlineNumber, "outlinenumber wbs 大纲数字"),
    (Role::Active, "active aktiv actif activo"),
];

/// Words that hint at a role from within a heading. A hint counts only if the cells bear it out.
/// The first role that fits is taken, so `Remaining duration` is no duration.
///
/// A word of up to three letters must stand whole, and a longer one must begin a word. One of seven
/// or more, or in a script that has no spaces, may stand anywhere.
pub const WORDS: &[(Role, &str)] = &[
    (
        Role::Ignore,
        "cost costs costo coste cout kosten price rate baseline crash slack float variance priorit \
        risk note notes comment remark color colour 成本 备注",
    ),
    (
        Role::Constraint,
        "constraint contrainte restricci einschränkung 限制",
    ),
    (
        Role::Deadline,
        "deadline due nolater notlater notafter mustfinish mustend échéance limite frist fällig \
        vencim scadenza prazo 截止",
    ),
    (Role::Release, "noearlier notearlier notbefore"),
    (Role::FixedStart, "muststart fixedstart"),
    (Role::ActualStart, "actualstart"),
    (Role::ActualFinish, "actualfinish actualend"),
    (Role::Remaining, "remaining restant restdauer 剩余"),
    (
        Role::Progress,
        "actual complet progres fortschritt avance 完成 进度 進捗 완료 実績",
    ),
    (Role::Lag, "lag lags décalage desfase"),
    (
        Role::Successors,
        "successor successeur succ sucesor sucessor nachfolg followedby dependents blocks next 紧后 \
        后续 後続",
    ),
    (
        Role::Predecessors,
        "pred preds startafter predecess predeces preced anteces anteced antérior depend dipenden prereq \
        vorgäng vorgaeng abhäng voorgang poprzedn предшеств 前置 紧前 依赖 依存 先行 선행",
    ),
    (
        Role::Parent,
        "parent padre pai übergeordnet subtaskof partof родител 父 上级",
    ),
    (
        Role::OutlineLevel,
        "level nivel niveau ebene livello indent уровень 级别 层级",
    ),
    (Role::OutlineNumber, "wbs edt psp outline"),
    (
        Role::Optimistic,
        "optimist ottimist otimist bestcase оптимист 乐观",
    ),
    (
        Role::Pessimistic,
        "pessimist pesimist worstcase пессимист 悲观",
    ),
    (
        Role::Likely,
        "likely probab wahrscheinlich provável realist вероятн 最可能",
    ),
    (
        Role::Loads,
        "assignments unit uom load allocation fte einheit unidad 单位",
    ),
    (
        Role::Duration,
        "duration dur dura durée dauer duur vorgangsdauer trwania длительн продолжительн 工期 持续 \
        期間 기간",
    ),
    (
        Role::Resources,
        "resource ressource recurso risors zasob assign asignad owner responsib responsab \
        verantwortlich zuständig bearbeiter who person people staff worker crew team equip machine \
        role trade labor labour member contractor operator coordinator executor doneby performedby \
        mitarbeiter personal encargado \
        ресурс исполнител ответствен 资源 資源 负责人 担当 リソース 자원 담당",
    ),
    (Role::Mode, "mode"),
    (
        Role::Start,
        "start begin anfang début inicio comienzo inizio начал 开始 開始 시작",
    ),
    (
        Role::Finish,
        "finish end ende fin fine fim окончан 结束 終了 종료",
    ),
    (Role::Id, "id code"),
    (
        Role::Name,
        "name task activit actividad tâche tarea descr summary",
    ),
];
