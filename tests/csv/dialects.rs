//! The same two runs, as different programs and people save them.

use crate::support::{Run, Solver, read, refused};

const PLAIN: &str = "rate,steps,fast,solver,loss\n0.25,8,true,Euler,-1.5\n1,64,false,Größe,2000\n";

#[track_caller]
fn assert_same(file: impl AsRef<[u8]>) {
    let expected = [
        (Run { rate: 0.25, steps: 8, fast: true, solver: Solver::Euler }, vec![-1.5]),
        (Run { rate: 1.0, steps: 64, fast: false, solver: Solver::Größe }, vec![2000.0]),
    ];
    assert_eq!(read(&file).unwrap(), expected, "{}", String::from_utf8_lossy(file.as_ref()));
}

#[test]
fn any_delimiter_decimal_mark_line_end_and_encoding() {
    let dialects = [(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), ("|", ".")];
    for (delimiter, mark) in dialects {
        for end in ["\n", "\r\n", "\r"] {
            let text = PLAIN.replace(',', delimiter).replace('.', mark).replace('\n', end);
            for text in [text.trim_end().to_owned(), format!("\u{feff}{text}")] {
                assert_same(&text);
                assert_same(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
                assert_same(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
            }
            // Windows-1252 agrees with Unicode on these letters.
            assert_same(text.chars().map(|c| c as u8).collect::<Vec<_>>());
        }
    }
}

#[test]
fn titles_empty_rows_and_repeated_headers() {
    for title in
        ["Runs, March; rate and loss\n\n", "sep=,\n", "\"Unclosed,,\n,,,,\n", "# rate,steps\n"]
    {
        assert_same(format!("{title}{PLAIN}"));
    }
    assert_same(PLAIN.replace('\n', "\n\n,,,,\n  \n"));
    assert_same(PLAIN.replace("-1.5\n", "-1.5\nrate,steps,fast,solver,loss\n"));
}

#[test]
fn extra_reordered_and_index_columns() {
    assert_same(
        ",loss,solver,note,fast,steps,rate\n0,-1.5,Euler,\"a,\nb\",True,8,0.25\n1,2e3,Größe,,False,64,1\n",
    );
    assert_same(PLAIN.replace('\n', ",\n"));
    assert_same(PLAIN.replace("loss\n", "loss,remark\n").replace("2000", "2000,slow"));
    assert_same(PLAIN.replace("loss\n", "loss,remark\n").replace("2000", "2000,5%"));
}

#[test]
fn what_r_writes() {
    let rows = "\"1\",0.25,8,TRUE,\"Euler\",-1.5\n\"2\",1,64,FALSE,\"Größe\",2e+03\n";
    let header = "\"rate\",\"steps\",\"fast\",\"solver\",\"loss\"\n";
    assert_same(format!("\"\",{header}{rows}"));
    assert_same(format!("{header}{rows}").replace(',', "\t"));
}

#[test]
fn columns_between_spaces() {
    assert_same(PLAIN.replace(',', " "));
    assert_same(PLAIN.replace(',', " \t").replace('\n', " \r\n"));
    assert_same(
        "  rate  steps   fast  solver   loss\n  0.25      8   true   Euler   -1.5\n\n     1     64  false   Größe   2000\n",
    );
    assert_same(
        "\"rate\" \"steps\" \"my note\" \"fast\" \"solver\" \"loss\"\n\"1\" 0.25 8 \"\" TRUE \"Euler\" -1.5\n\"2\" 1 64 \"a b\" FALSE \"Größe\" 2000\n",
    );
    let header = "rate steps fast solver loss note\n";
    refused(read(format!("{header}0.5 8 true Euler 1\n")), &["row 2", "ends early"]);
    refused(read(format!("{header}0.5 8 true Euler 1 too slow\n")), &["row 2", "space", "quotes"]);
}

#[test]
fn a_header_in_a_comment_with_any_delimiter_below() {
    let (header, rows) = PLAIN.split_once('\n').unwrap();
    for hash in ["# ", "#", "## "] {
        for above in [",", ", ", " ", "\t"] {
            for below in [",", " ", "\t", ";"] {
                let header = format!("{hash}{}\n", header.replace(',', above));
                let rows = rows.replace(',', below);
                assert_same(format!("# seed 1\n{header}# in mm\n{rows}{header}"));
            }
        }
    }
    let joined = format!("# {PLAIN}# loss,steps,fast,solver,rate\n1,8,true,Euler,0\n");
    refused(read(joined), &["row 4", "another order"]);
}

#[test]
fn a_title_with_all_the_names_is_no_header() {
    for title in
        ["How rate steps fast and solver move loss\n", "# in,rate,steps,fast,solver,loss\n"]
    {
        assert_same(format!("{title}{PLAIN}"));
        assert_same(format!("{title}# {PLAIN}"));
        assert_same(format!("{title}{}", PLAIN.replace(',', " ")));
    }
    assert_same(format!("rate steps fast solver loss\nas of 3 May 2024\n{PLAIN}"));
    let rival = format!("# loss steps fast solver rate\n# {PLAIN}");
    refused(read(rival), &["row 1 or row 2", "header"]);
}

#[test]
fn any_case_and_padding() {
    assert_same(PLAIN.replace('ö', "o\u{308}"));
    assert_same(
        " RATE , Steps,\"Fast \", \"solver\",\u{a0}Loss\n 0.25 , 8.0 , YES , euler ,−1.5\n+1., 6.4e1, 0, \"GRÖßE\", 2 000\n",
    );
    assert_same(
        "rate,steps,fast,solver,loss\n\"0,25\",\"8,0\",WAHR,Euler,\"-1,5\"\n1,64,FALSCH,Größe,\"2.000,0\"\n",
    );
}

#[test]
fn a_header_alone_is_no_runs() {
    assert_eq!(read("rate,steps,fast,solver,loss").unwrap(), []);
}

#[test]
fn a_first_column_called_hash_does_not_make_spaces_the_delimiter() {
    let read = crate::support::points("#\tx\ty\tnote\n1\t1\t\t5 6\n2\t2\t9\tx\n").unwrap();
    assert_eq!(format!("{read:?}"), "[[1.0, NaN], [2.0, 9.0]]");
}
