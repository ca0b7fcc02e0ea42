"""Usage: check.py PICOPLAN PLAN...

Writes each plan's schedule as Microsoft Project XML. MPXJ must find the same tasks, outline, links,
loads and dates in it, and must arrive at those dates when it schedules the file as Project would.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import jpype
import mpxj  # noqa: F401 (importing it puts MPXJ on Java's class path)

START = ["--start", "2027-03-01"]


def picoplan(*arguments):
    command = [sys.argv[1], *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def expect(what, found, expected):
    if found != expected:
        sys.exit(f"{what}: MPXJ finds {found}, but picoplan has {expected}")


def links_of(row):
    """Lists the id, kind and lag of each predecessor in a row of a project file."""
    links = [
        {"id": p} if isinstance(p, str) else p for p in row.get("predecessors", [])
    ]
    return sorted((p["id"], p.get("kind", "FS"), p.get("lag", 0)) for p in links)


def check_rows(tasks, plan):
    days = jpype.JClass("org.mpxj.TimeUnit").DAYS
    rows = plan["activities"] + plan.get("summaries", [])
    expect("the ids", sorted(tasks), sorted(row["id"] for row in rows))
    for row in rows:
        task, name = tasks[row["id"]], row.get("name", row["id"])
        expect("a name", str(task.getName()), name)
        parent = task.getParentTask()
        expect(
            f"the parent of {name}",
            parent and str(parent.getText(1)),
            row.get("parent"),
        )
        properties = task.getParentFile().getProjectProperties()
        links = [
            (
                str(link.getPredecessorTask().getText(1)),
                str(link.getType()),
                link.getLag().convertUnits(days, properties).getDuration(),
            )
            for link in task.getPredecessors()
        ]
        expect(f"the links of {name}", sorted(links), links_of(row))
        loads = {
            str(assignment.getResource().getName()): float(assignment.getUnits()) / 100
            for assignment in task.getResourceAssignments()
            if assignment.getResource()
        }
        expect(f"the loads of {name}", loads, row.get("demands", {}))


def check_dates(tasks, rows, when):
    for row in rows:
        task = tasks[row["id"]]
        for key, found in [
            ("start_date", task.getStart()),
            ("finish_date", task.getFinish()),
        ]:
            expect(
                f"{key} of {row['id']} {when}", str(found)[: len(row[key])], row[key]
            )


def check(path, folder):
    xml = str(Path(folder) / "schedule.xml")
    picoplan("solve", path, *START, "--output", xml)
    result = json.loads(picoplan("solve", path, *START, "--format", "json"))
    plan = json.loads(picoplan("convert", path, *START, "--to", "json"))
    project = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(xml)
    tasks = {str(task.getText(1)): task for task in project.getTasks()}
    check_rows(tasks, plan)
    check_dates(tasks, result["activities"] + result.get("summaries", []), "as stored")
    scheduler = jpype.JClass("org.mpxj.cpm.MicrosoftScheduler")()
    scheduler.schedule(project, project.getProjectProperties().getStartDate())
    check_dates(tasks, result["activities"], "as scheduled again")
    print(f"{path}: MPXJ agrees on {len(tasks)} tasks")


def main():
    jpype.startJVM("-Xmx512m")
    with tempfile.TemporaryDirectory() as folder:
        for path in sys.argv[2:]:
            check(path, folder)


if __name__ == "__main__":
    main()
