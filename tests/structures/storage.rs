//! Permutations, subsets and opaque values in checkpoints, tables and pages.

use std::{fmt, str::FromStr};

use mies::prelude::*;

use crate::file::{Scratch, rewritten};
use crate::{common::refused, support::*};

fn plans(evals: usize) -> Optimizer<'static, Plan> {
    run(evals).offspring(pipeline!(random >> xounif >> cmpmaybe(erase, p = 0.3)))
}

fn cost(plan: &Plan) -> f64 {
    loss(&plan.trip) + plan.motto.0.len() as f64
}

fn sketches() -> Optimizer<'static, Sketch> {
    run(9)
        .start_from([Sketch { lines: vec![1], is_inked: true }])
        .offspring(pipeline!(best >> null))
}

#[test]
fn a_checkpoint_holds_them_whole() -> mies::Result<()> {
    let (file, whole) = (Scratch::new(), plans(400).minimize(cost)?);
    plans(150).checkpoint(file.path()).minimize(cost)?;
    assert!(history(&plans(400).checkpoint(file.path()).minimize(cost)?) == history(&whole));
    assert!(history(&Found::from_checkpoint(&Plan::space(), file.path())?) == history(&whole));
    Ok(())
}

#[test]
fn stored_runs_keep_their_results_and_go_on() -> mies::Result<()> {
    let file = Scratch::holding(include_bytes!("../data/checkpoint-v1-structures.mies"));
    let rows = history(&Found::from_checkpoint(&Plan::space(), file.path())?);
    let listed: String = rows.iter().flat_map(|plan| [format!("{plan:?}"), "\n".into()]).collect();
    assert_eq!(listed, include_str!("../data/checkpoint-v1-structures.txt"));
    assert!(history(&plans(60).checkpoint(file.path()).minimize(cost)?)[..rows.len()] == rows);

    let file = Scratch::holding(include_bytes!("../data/strategy-v2-annealing.mies"));
    let found = run(3_000).checkpoint(file.path()).minimize(loss)?;
    let (bytes, is_setup) = (file.bytes(), |kind: u8| kind == 1);
    assert_eq!(
        crate::file::payloads(&bytes).iter().filter(|it| is_setup(bytes[it.start])).count(),
        1
    );
    assert!(found.best().unwrap().value() < 1e-3);
    Ok(())
}

#[test]
fn a_checkpoint_with_a_broken_value_is_refused_by_name() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Shift {
        order: Order<4>,
        team: Team,
        label: Label,
    }

    let start =
        Shift { order: Order([3, 1, 0, 2]), team: team(&[0, 4]), label: Label(Motto("go".into())) };
    let (file, optimizer) =
        (Scratch::new(), run(1).start_from([start]).offspring(pipeline!(best >> null)));
    optimizer.mu(1).checkpoint(file.path()).minimize(|_| 0.0)?;
    let stored = [3, 1, 0, 2, 1, 0, 0, 0, 1, 1, 2, b'g', b'o'];
    let cases: [(usize, &[u8], _); 3] = [
        (1, &[3], ["`order.0`", "3 twice"]),
        (5, &[1, 1], ["`team.0`", "4 chosen"]),
        (12, b"!", ["`label.0`", "it shouts"]),
    ];
    for (offset, wrong, words) in cases {
        let broken = Scratch::holding(&rewritten(&file.bytes(), |payload| {
            if let Some(at) = payload.windows(stored.len()).position(|bytes| bytes == stored) {
                payload[at + offset..][..wrong.len()].copy_from_slice(wrong);
            }
        }));
        refused(Found::from_checkpoint(&Shift::space(), broken.path()), &words);
    }
    refused(Found::from_checkpoint(&Order::<4>::space(), file.path()), &["perm of 4"]);
    Ok(())
}

#[test]
fn what_could_not_be_read_back_is_refused_before_any_evaluation() {
    #[derive(Clone)]
    struct Lossy(u8);

    impl fmt::Display for Lossy {
        fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
            write!(f, "{}", self.0)
        }
    }

    impl FromStr for Lossy {
        type Err = ();

        fn from_str(_: &str) -> Result<Self, ()> {
            Ok(Self(0))
        }
    }

    #[derive(Genome, Clone)]
    struct Holder(#[mies(opaque, sample = |_| Lossy(7))] Lossy);

    fn never<G>(_: &G) -> f64 {
        panic!("no budget is spent")
    }

    let files = [(); 3].map(|()| Scratch::new());
    refused(
        sketches().checkpoint(files[0].path()).minimize(never),
        &["`lines`", "`Display` and `FromStr`"],
    );
    let lossy = run::<Holder>(9).offspring(pipeline!(best >> null));
    refused(lossy.checkpoint(files[1].path()).minimize(never), &["`0`", "\"7\" as \"0\""]);
    let loud = run(9).start_from([Label(Motto("no!".into()))]).offspring(pipeline!(best >> null));
    refused(loud.checkpoint(files[2].path()).minimize(never), &["`0`", "it shouts"]);
}

#[test]
#[cfg(feature = "csv")]
fn a_table_reads_back_exactly() -> mies::Result<()> {
    let (found, mut table) = (plans(600).maximize(cost)?, Vec::new());
    found.write_csv(&mut table)?;
    let rows = Plan::space().read_csv(&table[..], &["objective"])?;
    assert_eq!(Vec::from_iter(rows.into_iter().map(|row| row.0)), history(&found));
    assert!(table.starts_with("\u{feff}".as_bytes()));

    refused(sketches().minimize(|_| 0.0)?.write_csv(Vec::new()), &["`lines`", "`Display`"]);
    refused(Sketch::space().read_csv(&b"lines,is_inked\n"[..], &[]), &["`lines`", "`Display`"]);
    Ok(())
}

#[test]
#[cfg(feature = "csv")]
fn lists_are_read_as_other_programs_print_them() -> mies::Result<()> {
    let space = Space::builder().permutation("order", 3).subset("team", 4, 0..=2).build()?;
    let read = |row: &str| space.read_csv(format!("order,team,y\n{row},1.5\n").as_bytes(), &["y"]);
    let rows = [
        r#""[2, 0, 1]","[1, 3]""#,
        r#""(2, 0, 1)","{3, 1}""#,
        "[2 0 1],[False  True False  True]",
        r#""c(2, 0, 1)","c(FALSE, TRUE, FALSE, TRUE)""#,
        "2 0 1,1;3",
    ];
    for row in rows {
        let record = &read(row)?[0].0;
        assert_eq!(record.permutation("order"), [2, 0, 1], "{row}");
        assert_eq!(record.subset("team"), [false, true, false, true], "{row}");
    }
    assert_eq!(read("2 0 1,[]")?[0].0.subset("team"), [false; 4]);

    refused(read("2 0 0,1"), &["row 2", "`order`", "0 twice"]);
    refused(read("3 1 2,1"), &["`order`", "holds 3", "0 to 2"]);
    refused(read("1 0,1"), &["`order`", "2 elements"]);
    refused(read("a b c,1"), &["`order`", "no list"]);
    refused(read(",1"), &["`order`", "missing"]);
    refused(read("2 0 1,0 1 2"), &["`team`", "3 chosen"]);
    refused(read("2 0 1,0 1 0 1"), &["`team`", "member 0 twice"]);
    refused(read("2 0 1,4"), &["`team`", "0 to 3"]);
    refused(
        Label::space().read_csv(&b"0,y\nhi,1\nho!,2\n"[..], &["y"]),
        &["row 3", "`0`", "it shouts"],
    );
    assert_eq!(Label::space().read_csv(&b"0,y\nnone,1\n"[..], &["y"])?[0].0.0.0, "none");
    Ok(())
}

#[test]
#[cfg(feature = "report")]
fn the_report_shows_them_as_text() -> mies::Result<()> {
    let (mut start, mut page) = (samples(&Plan::space(), 1).remove(0), Vec::new());
    (start.motto.0, start.trip.order, start.trip.bags) =
        ("<script>".into(), vec![5, 3, 1, 0, 2, 4], [false, true, false, false, true, false]);
    plans(50)
        .start_from([start])
        .maximize(|plan| plan.motto.0.matches("script").count() as f64)?
        .write_html(&mut page)?;
    let page = String::from_utf8(page).unwrap();
    assert!(
        ["&lt;script&gt;", "[5, 3, 1, 0, 2, 4]", "[1, 4]"].iter().all(|text| page.contains(text))
    );
    assert!(!page.contains("<script>"));
    sketches().offspring(pipeline!(random >> null)).minimize(|_| [0.0, 1.0])?.write_html(Vec::new())
}

#[test]
#[cfg(feature = "serde")]
fn results_come_back_through_serde() -> mies::Result<()> {
    let found = plans(100).minimize(cost)?;
    let loaded: Found<Plan> =
        serde_json::from_str(&serde_json::to_string(&found).unwrap()).unwrap();
    assert!(history(&loaded.with_space(&Plan::space())?) == history(&found));
    Ok(())
}
