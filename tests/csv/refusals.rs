//! Files that must not be read, and what their errors say.

use crate::support::{HEADER, Run, read, refused};
use mies::{ErrorKind, prelude::*};
use std::io::{self, Read};

const ROW: &str = "0.5,8,true,Euler,1\n";

#[test]
fn a_bad_cell_is_named_by_row_column_and_cause() {
    let cases = [
        ("1.5,8,true,Euler,1", ["column 1 (`rate`)", "\"1.5\" is outside", "0.0..=1.0"]),
        ("0.5,8.5,true,Euler,1", ["column 2 (`steps`)", "8.5", "whole"]),
        ("0.5,,true,Euler,1", ["column 2 (`steps`)", "missing", "active"]),
        ("0.5,8,2,Euler,1", ["column 3 (`fast`)", "\"2\"", "true nor false"]),
        ("0.5,8,true,Heun,1", ["column 4 (`solver`)", "Heun", "`Euler`"]),
        ("0.5,8,true,Euler,high", ["column 5 (`loss`)", "high", "no number"]),
        ("0.5,8,true,Euler", ["column 5 (`loss`)", "ends early", "4 of"]),
        ("0.5,8,true,Euler,1,5", ["column 6", "beyond", "decimal comma"]),
    ];
    for (row, words) in cases {
        refused(read(format!("{HEADER}{ROW}{row}\n{ROW}")), &[&["row 3, "][..], &words].concat());
    }
}

#[test]
fn rows_are_numbered_as_in_a_spreadsheet() {
    let file = "Title\n\nrate,steps,fast,solver,loss,note\n0,1,T,Euler,1,\"two\nlines\"\n\n\n,,\n7,1,T,Euler,1,\n";
    for end in ["\n", "\r\n", "\r"] {
        refused(read(file.replace('\n', end)), &["row 8, column 1"]);
    }
}

#[test]
fn no_row_is_lost_or_shifted() {
    let header = "rate,steps,fast,solver,loss,seconds,note\n";
    let row = "0.5,8,true,Euler,1,60";
    refused(read(format!("{header}{row},\"open\n{row},x\n")), &["row 2, column 7", "quote"]);
    refused(read(format!("{header}{row},\"open\n{row},\"x\"\n")), &["row 2, column 7", "quote"]);
    refused(read(format!("{header}{row},x\n0.5,8,true,Euler,60\n")), &["row 3", "ends early"]);
    refused(read(format!("{HEADER}{ROW}Total,,,,1\n")), &["row 3", "Total"]);
}

#[test]
fn a_header_needs_each_name_once() {
    refused(read("Runs\nrate,step,fast,solver,loss\n"), &["row 2", "no column `steps`", "`step`"]);
    refused(read("rate,steps,fast,solver,-loss\n"), &["no column `loss`"]);
    refused(read("rate,steps,fast,solver,loss,rate\n"), &["columns 1 and 6", "rate"]);
    refused(read(ROW), &["no header", "`rate`"]);
    refused(read(" \n\n"), &["no header"]);
    refused(Run::space().read_csv(HEADER.as_bytes(), &["rate"]), &["`rate`", "component"]);
    assert_eq!(read("title\n".repeat(100) + HEADER + ROW).unwrap().len(), 1);
    refused(read("title\n".repeat(101) + HEADER + ROW), &["first 100 rows"]);
}

#[test]
fn what_is_no_text_is_named() {
    refused(read(b"PK\x03\x04\x14\0"), &["workbook", "CSV"]);
    refused(read(b"\xff\xfer\0a"), &["UTF-16", "cut"]);
}

#[test]
fn an_endless_line_and_a_failing_reader_are_errors() {
    let endless = HEADER.as_bytes().chain(io::repeat(b'1'));
    refused(Run::space().read_csv(endless, &["loss"]), &["line 2", "16 MiB"]);

    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let error = Run::space().read_csv(HEADER.as_bytes().chain(Broken), &["loss"]).unwrap_err();
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Io, "unplugged".into()));
}
