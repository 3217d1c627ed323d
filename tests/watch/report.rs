use mies::{ErrorKind, prelude::*};

use super::{TRICKY, imported, optimizer};

fn html<G>(found: &Found<G>) -> String {
    let mut page = Vec::new();
    found.write_html(&mut page).unwrap();
    String::from_utf8(page).unwrap()
}

/// What stands between each `open` and the next `close`.
fn between<'a>(page: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    page.split(open).skip(1).map(|rest| rest.split_once(close).unwrap().0).collect()
}

fn figure<'a>(page: &'a str, caption: &str) -> &'a str {
    let caption = format!("<figcaption>{caption}");
    between(page, "<figure", "</figure>").into_iter().find(|f| f.contains(&caption)).unwrap()
}

/// The distinct pixels of the dots of one class, or of the line.
fn pixels(page: &str, figure: &str, class: &str) -> Vec<(i32, i32)> {
    let rule = page.lines().find(|line| line.contains(&format!("marker: url(#{class})")));
    let stroke = rule.map_or(r##"stroke="#000000""##, |rule| between(rule, "[", "]")[0]);
    let lines = between(figure, "<polyline", "/>").into_iter().filter(|line| line.contains(stroke));
    let points = lines.flat_map(|line| between(line, "points=\"", "\"")[0].split_whitespace());
    let points = points.map(|point| point.split_once(',').unwrap());
    let mut pixels: Vec<_> =
        points.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect();
    pixels.dedup();
    pixels
}

/// The pixel of the last tick with this label.
fn tick(figure: &str, label: &str) -> (i32, i32) {
    let texts = between(figure, "<text", "</text>");
    let text = texts.iter().rfind(|text| text.ends_with(&format!(">\n{label}\n"))).unwrap();
    let attribute = |name| between(text, name, "\"")[0].parse().unwrap();
    (attribute(" x=\""), attribute(" y=\""))
}

#[test]
fn the_best_and_the_best_so_far_are_drawn_where_the_axes_say() {
    let values = [30.0, 40.0, 20.0, 50.0, 10.0, 35.0];
    for (direction, records) in [(Min, ["30", "20", "10"]), (Max, ["30", "40", "50"])] {
        let page = html(&imported(&values, direction));
        let curve = figure(&page, "evaluation");
        let mut heights: Vec<_> = pixels(&page, curve, "line").iter().map(|&(_, y)| y).collect();
        heights.dedup();
        assert_eq!(heights, records.map(|value| tick(curve, value).1));
        let evaluation = if direction == Min { "5" } else { "4" };
        let best = (tick(curve, evaluation).0, tick(curve, records[2]).1);
        assert_eq!(pixels(&page, curve, "best"), [best]);
        assert!(page.contains(&format!("<dd>{}</dd>", records[2])));
    }
}

#[test]
fn the_front_is_plotted_and_listed() {
    let points = [[1.0, 60.0], [2.0, 40.0], [3.0, 50.0], [4.0, 30.0]];
    let runs = points.map(|y| (vec![y[0] / 10.0, 0.0], y));
    let page = html(&optimizer(0).evaluated(runs).minimize(|_| [0.0; 2]).unwrap());
    let plot = figure(&page, "objective 1");
    let at = |x, y| (tick(plot, x).0, tick(plot, y).1);
    assert_eq!(pixels(&page, plot, "front"), [at("4", "30"), at("2", "40"), at("1", "60")]);
    assert_eq!(pixels(&page, plot, "other").iter().filter(|&&dot| dot == at("3", "50")).count(), 1);
    let cells = between(&page, "<td>", "</td>");
    assert_eq!(
        cells,
        ["0", "1", "60", "0.1", "0", "1", "2", "40", "0.2", "0", "3", "4", "30", "0.4", "0"]
    );
}

#[test]
fn a_log_scale_is_for_a_squeezed_front_not_for_one_that_ends_near_zero() {
    let is_log = |worst: f64| {
        let points = [[1e-9, 1.0], [0.4, 0.6], [0.8, 0.5], [worst, 1.0]];
        let runs = points.map(|y| (vec![y[0] / 1e4, 0.0], y));
        let page = html(&optimizer(0).evaluated(runs).minimize(|_| [0.0; 2]).unwrap());
        page.contains("objective 1 (log scale)")
    };
    assert_eq!([2.0, 5e3].map(is_log), [false, true]);
}

#[test]
fn any_number_of_objectives_gets_its_plots() {
    for (n_objectives, n_plots) in [(1, 1 + 2), (2, 1 + 3 + 4), (3, 4 + 4 + 6), (64, 7 + 6 + 12)] {
        // They conflict everywhere, since a front of one point has no hypervolume to plot.
        let objective = |x: &Vec<f64>| {
            Vec::from_iter((0..n_objectives).map(|j| [x[0] + x[1], -x[0], -x[1]][j % 3]))
        };
        let page = html(&optimizer(60).minimize(objective).unwrap());
        // One pair of components, and the timeline.
        assert_eq!(page.matches("<figure").count(), n_plots + 2, "{n_objectives}");
        assert_eq!(page.contains("Pareto front"), n_objectives > 1);
        assert_eq!(page.contains("Showing 6 of 64 objectives"), n_objectives == 64);
    }
}

#[derive(Genome, Clone)]
struct Tank {
    heated: bool,
    #[mies(range = 1.0..=1e3, log, when = |tank| tank.heated)]
    power: f64,
    offset: i64,
}

#[test]
fn inactive_components_are_not_plotted_and_unbounded_ones_are() {
    let tanks = [(false, 10.0, -20, 1.0), (true, 100.0, 20, 2.0)];
    let runs = tanks.map(|(heated, power, offset, y)| (Tank { heated, power, offset }, y));
    let start = |_: &mut Stream| Tank { heated: true, power: 1.0, offset: 0 };
    let optimizer = Optimizer::new(Tank::space()).start_with(start).stop(stop::evals(0));
    let page = html(&optimizer.evaluated(runs).minimize(|_| 0.0).unwrap());
    assert!(page.contains("<h1>Optimisation of Tank</h1>"));
    assert_eq!(
        between(&page, "<td>", "</td>"),
        ["heated", "false", "power", "inactive", "offset", "-20"]
    );
    let (power, offset) = (figure(&page, "power"), figure(&page, "offset"));
    assert_eq!(pixels(&page, power, "best"), []);
    assert_eq!(pixels(&page, power, "late")[0].0, tick(power, "100").0);
    assert_eq!(pixels(&page, offset, "best")[0].0, tick(offset, "-20").0);
}

#[test]
fn failures_are_grouped_with_the_commonest_first() {
    let page = html(
        &optimizer(100)
            .minimize_with(|x, trial| match trial.id() {
                3 | 50 => Err("diverged".to_string()),
                10..15 => Ok(f64::NAN),
                60.. => Err(format!("step {}", trial.id())),
                _ => Ok(x[0]),
            })
            .unwrap(),
    );
    let cells = between(between(&page, "<h2>Failures", "</section>")[0], "<td>", "</td>");
    assert_eq!(
        cells[..9],
        ["the objective is NaN", "5", "10", "diverged", "2", "3", "step 60", "1", "60"]
    );
    assert!(page.contains("Showing 30 of 42 messages."));
}

#[test]
fn names_levels_and_messages_stay_text() {
    let tags = |texts: [&str; 4]| {
        let space = Space::builder().cat(texts[0], texts).cat(texts[1], [texts[0]]).bool(texts[2]);
        let space = space.real(texts[3], 0.0..=1.0).build().unwrap();
        let optimizer = || Optimizer::new(space.clone());
        let pages = [1, 2].map(|n_objectives| {
            let objective =
                |_: &Record, trial: mies::TrialInfo| match texts.get(trial.id() as usize) {
                    Some(text) => Err(text),
                    None => Ok(vec![trial.id() as f64; n_objectives]),
                };
            html(&optimizer().stop(stop::evals(8)).minimize_with(objective).unwrap())
        });
        let page = pages.concat();
        let tags = page.split('<').map(|tag| tag.split([' ', '>']).next().unwrap().to_string());
        (tags.collect::<Vec<_>>(), page)
    };
    let (found, page) = tags(TRICKY);
    assert_eq!(found, tags(["a", "b", "c", "d"]).0);
    let escaped = [
        "&lt;script&gt;alert(1)&lt;/script&gt;",
        "say &quot;hi&quot;, it&apos;s &amp; more",
        "two\nlines",
        "=1+1",
    ];
    for text in escaped {
        for tag in ["td", "th", "figcaption"] {
            assert!(page.contains(&format!("<{tag}>{text}</{tag}>")), "{tag} {text}");
        }
    }
    assert!(!["<script", "src=", "href="].iter().any(|loads| page.contains(loads)));
}

#[test]
fn runs_with_little_to_show_give_a_whole_page_that_says_so() {
    let extremes = [f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 0.0, 5e-324];
    let extreme = |id: u64, shift: u64| extremes[((id + shift) % 5) as usize];
    let runs = [
        (optimizer(0).minimize(|_| 0.0), "No evaluation has succeeded"),
        (optimizer(5).minimize(|_| f64::NAN), "the objective is NaN"),
        (optimizer(1).minimize(|_| 4.0), "<dd>4</dd>"),
        (optimizer(40).minimize(|_| [1.0; 3]), "<dd>40</dd>"),
        (optimizer(40).minimize(|x| constrained(x[0], 1.0)), "No evaluation is feasible"),
        (optimizer(40).minimize(|x| constrained(x.clone(), 1.0)), "No evaluation is feasible"),
        (optimizer(40).minimize_with(|_, t| extreme(t.id(), 0)), "<dd>-inf</dd>"),
        (optimizer(40).minimize_with(|_, t| [0, 1, 3].map(|j| extreme(t.id(), j))), "<td>inf</td>"),
        (optimizer(40).constant_memory().minimize(|x| x[0]), "kept only its population"),
    ];
    for (found, remark) in runs {
        let page = html(&found.unwrap());
        assert!(page.contains(remark) && page.ends_with("</main>\n"), "{remark}");
        assert!(between(&page, "<figure", "</figure>").iter().all(|plot| !plot.contains("NaN")));
    }
}

#[test]
fn the_page_stops_growing_with_the_run() {
    let len = |n: usize| {
        let mut rng = Stream::new(1);
        let runs = (0..n)
            .map(|i| (super::square().sample(&mut rng).unwrap(), (i * 7_919 % 1_009) as f64 + 1e3));
        html(&optimizer(0).evaluated(runs).minimize(|_| 0.0).unwrap()).len()
    };
    let (long, longer) = (len(40_000), len(120_000));
    assert!(longer < long + long / 5 && longer < 250_000, "{long} {longer}");
}

fn section<'a>(page: &'a str, heading: &str) -> &'a str {
    between(page, &format!("<h2>{heading}"), "</section>")[0]
}

#[test]
fn rounding_noise_on_a_front_makes_no_log_scale_and_is_shown_as_zero() {
    let points = (0..9).map(|i| [1e-56 * f64::from(i + 1), 2.0 - 0.1 * f64::from(i)]);
    let runs = points.chain([[1.0, 0.5], [1.5, 2.5]]).map(|y| (vec![y[0] / 2.0, y[1] / 4.0], y));
    let page = html(&optimizer(0).evaluated(runs).minimize(|_| [0.0; 2]).unwrap());
    assert!(!page.contains("(log scale)"));
    assert_eq!(between(section(&page, "Pareto"), "<td>", "</td>")[..3], ["0", "0", "2"]);

    let page = html(&imported(&[3.0, 1.0, 2.0, 1e-56], Min));
    let exponents = between(figure(&page, "evaluation"), ">\n1e-", "\n");
    assert!(!exponents.is_empty() && exponents.iter().all(|it| it.parse::<u8>().unwrap() <= 18));
}

#[test]
fn a_point_tells_its_values_where_it_is_drawn() {
    let page = html(&imported(&[30.0, 1.0 / 3.0, 20.0], Min));
    let curve = figure(&page, "evaluation");
    let (x, y) = pixels(&page, curve, "best")[0];
    let tip = format!(
        r#"cx="{x}" cy="{y}" r="4"><title>#1
objective 0.33333
x[0] 0.01
x[1] 0<"#
    );
    assert!(curve.contains(&tip.replace("\\n", "\n")), "{curve}");
    assert_eq!(curve.matches("<title>").count(), 3);
}

#[test]
fn a_noisy_run_shows_names_outputs_what_matters_and_how_sure_it_is() -> mies::Result<()> {
    let simulate = |x: &Vec<f64>, trial: mies::TrialInfo| {
        let misfit = 9.0 * x[1] + 0.5 * Stream::new(trial.seed()).normal();
        with_outputs(constrained(misfit, -1.0), [(TRICKY[0], x[0])])
    };
    let named = optimizer(400).objective_names([TRICKY[3]]).constraint_names(["load"]);
    let mut found = named
        .start_from([vec![0.0; 2]])
        .feasible(|x| x[0] != 0.0)
        .noisy()
        .minimize_with(simulate)?;
    let estimate = found.confirm(20, simulate)?;
    let page = html(&found);
    assert_eq!(between(&page, "<dd>", "</dd>")[0], estimate.to_string());
    assert!(section(&page, "Warnings").contains("passed over 1 of 1"));
    let escaped = "&lt;script&gt;alert(1)&lt;/script&gt;";
    let best = between(section(&page, "Best"), "<td>", "</td>");
    assert_eq!([best[4], best[5], best[6]], ["load", "-1", escaped]);
    assert!(best[1].len() < 12 && !page.contains("<script") && !figure(&page, escaped).is_empty());

    let matters = section(&page, "What matters");
    assert_eq!(between(matters, "<th>", "</th>")[1], "share of =1+1");
    assert_eq!(between(matters, "<td>", "</td>")[0], "x[1]");
    assert!(between(matters, "--share:", "%")[0].parse::<u8>().unwrap() > 95);

    // The line ends at the true value, and not among the luckiest draws.
    let curve = figure(&page, "evaluation");
    let end = pixels(&page, curve, "line").last().unwrap().1;
    let per_unit = f64::from(tick(curve, "-10").1 - tick(curve, "-5").1) / 5.0;
    assert!((f64::from(tick(curve, "-10").1 - end) / per_unit - 1.0).abs() < 0.5);
    Ok(())
}

#[test]
fn the_timeline_has_each_trial_from_its_ask_to_its_tell() -> mies::Result<()> {
    let mut study = optimizer(10).start()?;
    let trials: Vec<_> = std::iter::from_fn(|| study.ask()).collect();
    for trial in trials.iter().rev() {
        std::thread::sleep(std::time::Duration::from_millis(10));
        study.tell(trial.id(), 1.0)?;
    }
    let page = html(&study.finish()?);
    let ends = pixels(&page, section(&page, "Timeline"), "late");
    assert!(ends.len() == 10 && ends.is_sorted_by(|a, b| a.0 >= b.0 && a.1 > b.1), "{ends:?}");
    assert_eq!(pixels(&page, section(&page, "Timeline"), "line").len(), 20);
    Ok(())
}

#[test]
fn a_failed_write_is_an_error() {
    let error = imported(&[1.0], Min).write_html(&mut [0_u8; 100][..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
}
