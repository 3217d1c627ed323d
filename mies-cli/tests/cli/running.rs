//! Studies that go well.

use serde_json::json;

use crate::common::{Folder, LINE, command};

#[test]
fn the_study_of_init_runs_as_it_is_and_is_not_overwritten() {
    let folder = Folder::empty("init");
    folder.ok("init");
    let status = folder.json("run");
    assert_eq!(
        [&status["evaluations"], &status["failures"], &status["reason"]],
        [&json!(300), &json!(0), &json!("evals")]
    );
    assert!(status["best"]["objectives"]["misfit"].as_f64().unwrap() < 0.7, "{status}");
    assert!(folder.refusal("init", 1).contains("study.toml"));
}

#[test]
fn every_class_reaches_the_program_unchanged_on_its_input_and_in_its_arguments() {
    let folder = Folder::empty("classes");
    let levels = ["two words", r#"say "hi""#, "$(touch gone) `id`", "{x} {{n}}", "it's", "-- ä\\"];
    let arguments = r#"'{level}', 'x={x};n={n}', '{"a": {n}} {{n}} {other}', '--deep={deep}', '-d', '{deep}', '{order}{team}'"#;
    folder.write("my.toml", format!(
        "{}\nobjectives = {{ y = 'min' }}\nstop.evals = 60\nstrategy = 'genetic'\n[space]\nx = {{ real = [1e-3, 1], log = true }}
        n = {{ int = [-4, 4], step = 2 }}\nlevel = {{ cat = {levels:?} }}\non = {{ bool = true }}\nsize = {{ values = [0.5, 2] }}
        deep = {{ int = [1, 3], only_if = {{ on = true }} }}\norder = {{ permutation = 200 }}\nteam = {{ subset = 5, choose = 2 }}",
        command("plain", arguments)
    ));
    // From another folder.
    Folder::empty("elsewhere").ok("run ../classes/my.toml");
    let calls = folder.calls();
    for call in &calls {
        let (given, n) = (&call["given"], &call["given"]["n"]);
        let mut expected = vec![
            given["level"].clone(),
            format!("x={};n={n}", given["x"]).into(),
            format!(r#"{{"a": {n}}} {{n}} {{other}}"#).into(),
        ];
        if let Some(deep) = given.get("deep") {
            expected
                .extend([format!("--deep={deep}"), "-d".into(), deep.to_string()].map(Into::into));
        }
        expected.push(format!("{}{}", given["order"], given["team"]).into());
        assert_eq!(call["arguments"], json!(expected));
        assert_eq!(given.get("deep").is_some(), given["on"] == true);
        assert_eq!(
            [&given["order"], &given["team"]].map(|it| it.as_array().unwrap().len()),
            [200, 2]
        );
    }
    assert!(levels.iter().all(|level| calls.iter().any(|call| call["given"]["level"] == *level)));
    let best = folder.json("best my.mies");
    let call = calls.iter().find(|call| call["id"] == best["id"]).unwrap();
    assert_eq!([&call["given"], &call["seed"]], [&best["parameters"], &best["seed"]]);
}

#[test]
fn an_object_gives_objectives_in_the_order_of_the_file_with_constraints_and_outputs() {
    let folder = Folder::empty("object");
    let study = |objectives| {
        format!(
            "{}\nobjectives = {objectives}\nconstraints = ['over']\nstop.evals = 40\n{LINE}",
            command("object", "")
        )
    };
    folder.write("study.toml", study("{ z = 'max', y = 'min' }"));
    folder.ok("run");
    let front = folder.json("best");
    assert!(front.as_array().unwrap().len() > 3);
    for point in front.as_array().unwrap() {
        assert!(
            point["parameters"]["x"] == point["objectives"]["z"]
                && point["objectives"]["z"].as_f64() >= Some(0.5)
        );
        assert_eq!(point["outputs"], json!({ "peak": "inf", "ok": 1.0 }));
    }
    assert!(folder.ok("export").starts_with("x,z,y,over,"));
    assert!(folder.ok("best").starts_with("id  z "));
    folder.write("study.toml", study("{ y = 'max', z = 'min' }"));
    assert!(folder.refusal("run", 2).contains("name another `checkpoint`"));
}

#[test]
fn a_run_that_is_resumed_on_more_workers_equals_an_unbroken_one() {
    let study = |evals, workers| {
        format!("stop.evals = {evals}\nworkers = {workers}\nseed = 5\nsteady_state = false\n{LINE}")
    };
    let (whole, parts) = (
        Folder::new("whole", "plain", &study(40, 1)),
        Folder::new("parts", "plain", &study(17, 1)),
    );
    parts.ok("run");
    parts.study("plain", &study(40, 4));
    assert_eq!(parts.json("run")["best"], whole.json("run")["best"]);
    parts.ok("run");
    assert_eq!(parts.calls().len(), 40);
}

#[test]
fn after_a_change_the_lines_that_it_suggests_go_on_from_the_results() {
    let folder = Folder::new("change", "plain", &format!("stop.evals = 10\n{LINE}"));
    folder.ok("run");
    let changed = "stop.evals = 5\n[space]\nx = { real = [0, 2] }\nlag = { int = [0, 5] }";
    folder.study("plain", changed);
    let advice = folder.refusal("run", 2);
    let lines = Vec::from_iter(advice.lines().filter(|line| line.starts_with("    "))).join("\n");
    folder.study("plain", &format!("{lines}\n{changed}"));
    assert!(folder.refusal("run", 2).contains("`assume = { lag = value }`"));
    folder.study("plain", &format!("{lines}\nassume = {{ lag = 0 }}\n{changed}"));
    folder.ok("run");
    assert_eq!(
        [folder.ok("export"), folder.ok("export study.mies")].map(|csv| csv.lines().count()),
        [16, 11]
    );
}

#[test]
fn starts_earlier_results_and_pipelines_are_used() {
    let keys = "start = [{ x = 0.75 }]\nearlier = 'old.csv'\nstop = { evals = 12, time = '1h' }\nmu = 4\nlambda = 4";
    for (name, offspring) in [("sbx", "random >> sbx"), ("adaptive", "best >> self_adaptive")] {
        let folder = Folder::new(
            name,
            "plain",
            &format!("{keys}\noffspring = '{offspring}'\nsurvival = 'tournament(k = 4)'\n{LINE}"),
        );
        folder.write("old.csv", "X;Y\n0,25;-1\n");
        assert_eq!(folder.json("run")["best"]["parameters"]["x"], 0.25);
        assert_eq!((&folder.calls()[0]["given"]["x"], folder.calls().len()), (&json!(0.75), 12));
        folder.study("plain", &format!("{keys}\n{LINE}"));
        assert!(folder.refusal("run", 2).contains("tournament"));
    }
}

#[test]
fn a_noisy_best_is_confirmed_with_fresh_seeds() {
    let folder = Folder::new("noisy", "noisy", &format!("stop.evals = 30\nnoisy = true\n{LINE}"));
    let (status, confirmed, calls) =
        (folder.json("run"), folder.json("confirm -n 40"), folder.calls());
    let x = status["best"]["parameters"]["x"].as_f64().unwrap();
    let draws = calls[30..].iter().map(|call| {
        (call["seed"].as_str().unwrap().parse::<u64>().unwrap() % 1000) as f64 / 1000.0
    });
    let expected = (x - 0.3).powi(2) + draws.sum::<f64>() / 40.0;
    assert!(
        calls.len() == 70 && (confirmed["mean"].as_f64().unwrap() - expected).abs() < 1e-9,
        "{status}"
    );
}

#[test]
fn fidelity_follows_its_list_and_a_target_ends_the_run() {
    let study = format!(
        "stop = {{ generations = 4 }}\nfidelity = [1, 3]\n{LINE}\nyears = {{ int = [1, 9], budget = true }}"
    );
    let folder = Folder::new("fidelity", "plain", &study);
    folder.ok("run");
    let mut years =
        Vec::from_iter(folder.calls().iter().map(|call| call["given"]["years"].clone()));
    years.dedup();
    assert_eq!(years, [1, 3]);
    let folder =
        Folder::new("target", "plain", &format!("stop = {{ target = 1e-3, evals = 500 }}\n{LINE}"));
    assert_eq!(folder.json("run")["reason"], "target");
}

#[test]
fn going_on_takes_each_earlier_result_once_and_none_of_another_objective() {
    let space = "[space]\nx = { real = [0, 1] }\non = { bool = true }\nk = { int = [1, 3], only_if = { on = true } }";
    let keys = "stop.evals = 5\nearlier = 'old.csv'\nstart = [{ x = 0.5, on = false }]";
    let folder = Folder::new("twice", "plain", &format!("{keys}\n{space}"));
    folder.write("old.csv", "x,on,k,y\n0.25,no,,7\n");
    folder.ok("run");
    assert_eq!(folder.calls()[0]["given"], json!({ "x": 0.5, "on": false }));
    let keys = format!("continue_from = 'study.mies'\ncheckpoint = 'new.mies'\n{keys}\n{space}");
    folder.study("plain", &keys);
    folder.ok("run");
    assert_eq!(folder.ok("export").lines().filter(|row| row.starts_with("0.25,")).count(), 1);

    folder.write(
        "study.toml",
        folder.read("study.toml").replace("y = 'min'", "z = 'min'").replace("earlier", "#"),
    );
    assert!(folder.refusal("run", 2).contains("has results for `y`, but the study asks for `z`"));
    folder.write(
        "study.toml",
        format!("{}\nobjectives.y = 'max'\nstop.evals = 5\n{space}", command("plain", "")),
    );
    assert!(folder.refusal("run", 2).contains("to turn an objective round"));
}
