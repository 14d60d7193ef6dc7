//! Small designs, each held against a function in Rust that says what it should do.

use ks07xx_locate::{Design, Expected, Recording, Sources, Suspect, first_wrong_clock, locate};

const HEAD: &str = "module top (input wire clk, input wire [7:0] a, output logic [7:0] y);";

/// Every value of `a`, in an order that looks random. `right` gives `y` after each clock.
fn table(mut right: impl FnMut(u8) -> u8) -> Recording {
    let mut table = Recording::default();
    let (a, y) = (table.input("a"), table.check("y", 0));
    for value in (0..=255u8).map(|at| at.wrapping_mul(167).rotate_left(3)) {
        table.drive(a, value.into());
        table.expect(y, Expected::all_of(right(value).into()));
        table.end_clock();
    }
    table
}

fn with_design<T>(outside: &str, body: &str, work: impl FnOnce(&Design) -> T) -> T {
    let top = format!("{HEAD}\n{body}\nendmodule");
    let files = [("other.sv", outside), ("top.sv", &top[..])];
    let sources = Sources::parse(&files).unwrap();
    work(&Design::new(&sources, "top", &[]).unwrap())
}

fn reads_as(outside: &str, body: &str, right: impl FnMut(u8) -> u8) {
    with_design(outside, body, |design| {
        assert!(
            design.unread().is_empty(),
            "{:?} in {body}",
            design.unread()
        );
        assert_eq!(
            first_wrong_clock(design, &table(right), None),
            None,
            "{body}"
        );
    });
}

fn suspects(outside: &str, body: &str, right: impl FnMut(u8) -> u8) -> Vec<Suspect> {
    with_design(outside, body, |design| {
        locate(design, &table(right), &[]).unwrap()
    })
}

fn first(outside: &str, body: &str, right: impl FnMut(u8) -> u8) -> String {
    let Suspect { line, repair, .. } = &suspects(outside, body, right)[0];
    let edit = repair.as_ref().map(|repair| repair.edit.to_string());
    format!("{line} {}", edit.unwrap_or_default())
}

const TYPES: &str = "package p;
  typedef enum logic [1:0] {Idle, Busy = 2'd2, Done} state_e;
  typedef struct packed { logic [3:0] high; state_e state; logic x, z; } word_t;
endpackage";

#[test]
fn enums_and_unique_case() {
    let body = "import p::*; state_e s; assign s = state_e'(a[1:0]);
      always_comb unique case (s) Idle: y = 1; Busy, p::Done: y = 8'(s) + $bits(word_t); default y = 9; endcase";
    reads_as(TYPES, body, |a| [1, 9, 10, 11][usize::from(a & 3)]);
    let wrong = "import p::*;\nassign y = {a[5:0], Idle};";
    assert_eq!(
        first(TYPES, wrong, |a| a << 2 | 3),
        "top.sv:3 `Done` in place of `Idle`"
    );
}

#[test]
fn structs_and_patterns() {
    let body = "p::word_t v, w; assign v = a; assign y = w;
      always_comb begin w = '{high: ~v.high, x: v.z, default: '0}; w.state[1] = v.state == p::Done; end";
    reads_as(TYPES, body, |a| {
        !a & 0xF0 | (a & 1) << 1 | u8::from(a & 12 == 12) << 3
    });
    let chained = "p::word_t w; assign w.x = w.z; assign w.z = a[0]; assign y = {w.x, w.z};";
    reads_as(TYPES, chained, |a| 3 * (a & 1));
    let wrong = "p::word_t v; assign v = a;\nassign y = {7'b0, v.x};";
    assert_eq!(
        first(TYPES, wrong, |a| a & 1),
        "top.sv:3 `v.z` in place of `v.x`"
    );
}

#[test]
fn arrays_of_every_direction() {
    reads_as(
        "",
        "logic [1:0][3:0] n; assign n = a; assign y = {n[0], n[1][3:2], n[a[0]][1:0]};",
        |a| a << 4 | a >> 6 << 2 | a >> (4 * (a & 1)) & 3,
    );
    reads_as(
        "",
        "wire [11:4] h = a; wire [0:7] r = a; assign y = {h[5:4], h[8+:2], r[0:1], r[4+:2]};",
        |a| a << 6 | a & 0x30 | a >> 6 << 2 | a >> 2 & 3,
    );
    reads_as(
        "",
        "localparam logic [7:0] T [4] = '{5, 6, 7, 9}; assign y = T[a[1:0]];",
        |a| [5, 6, 7, 9][usize::from(a & 3)],
    );
    reads_as(
        "",
        "logic [7:0] m [2]; always_ff @(posedge clk) m <= '{a, 8'd3}; assign y = m[0] - m[1];",
        |a| a.wrapping_sub(3),
    );
}

#[test]
fn functions_with_statements() {
    let body = "assign y = {lowest(a), count(a)};
      function automatic logic [3:0] lowest(input logic [7:0] v);
        for (int i = 0; i < 8; i++) if (v[i]) return 4'(i);
        return 8;
      endfunction
      function [3:0] count; input [7:0] v; logic [3:0] n = 0;
        for (int i = 0; i < 8; i += 1) n += v[i];
        case (n) 0: count = 15; default: begin count = n; count[3] = v[0]; end endcase
      endfunction";
    reads_as("", body, |a| {
        let count = if a == 0 {
            15
        } else {
            a.count_ones() as u8 & 7 | (a & 1) << 3
        };
        (a.trailing_zeros() as u8) << 4 | count
    });
}

#[test]
fn inside_and_wild_labels() {
    let body = "localparam logic [7:0] Top = 8'b11??_????;
      always @(*) casez (a) Top: y = 2; default: y = 8'(a inside {3, [10:12], 8'b1000_000?}); endcase";
    reads_as("", body, |a| {
        if a >= 192 {
            2
        } else {
            matches!(a, 3 | 10..=12 | 128 | 129).into()
        }
    });
}

#[test]
fn generate_blocks_and_every_kind_of_connection() {
    let outside = "module inv (i, o); parameter N = 1; input [N-1:0] i; output [N-1:0] o; assign o = ~i; endmodule";
    let body = "genvar g; wire [1:0] i = a[5:4]; logic [1:0] o; inv #(2) u (.*); assign y[5:4] = o;
      generate for (g = 0; g < 4; g = g + 1) begin inv v (a[g], y[g]); end endgenerate
      case (2) 1: assign y[7:6] = 0; 2: two: begin assign y[7:6] = ~a[7:6]; end endcase
      initial $display(\"hello\"); ok: assert property (@(posedge clk) a |-> 1) else $error(\"no\");";
    reads_as(outside, body, |a| !a);
}

#[test]
fn a_preprocessors_marks_give_the_file_and_line() {
    let body = "assign y = a +\n`line 40 \"./rtl.svh\" 0\n\n 8'd2;";
    assert_eq!(
        first("", body, |a| a.wrapping_add(3)),
        "rtl.svh:41 `8'd3` in place of `8'd2`"
    );
}

#[test]
fn what_cannot_be_read_is_named_and_observed() {
    let body = "logic [7:0] b;\nalways_comb begin b = 0; while (b < a) b++; end\ntask t; endtask\nassign y = b & 8'h0E;";
    with_design("interface i; endinterface", body, |design| {
        let mut lines: Vec<_> = design
            .unread()
            .iter()
            .map(|it| it.line().to_string())
            .collect();
        lines.sort();
        assert_eq!(lines, ["other.sv:1", "top.sv:3", "top.sv:4"]);
        assert_eq!(design.unread_signals(), ["b"]);
        let mut run = Recording::default();
        let (b, y) = (run.input("b"), run.check("y", 0));
        for value in 0..32u8 {
            run.observe(b, value.into());
            run.expect(y, Expected::all_of((value & 15).into()));
            run.end_clock();
        }
        assert_eq!(
            locate(design, &run, &[]).unwrap()[0].line.to_string(),
            "top.sv:5"
        );
    });
}

#[test]
fn text_that_is_cut_short_or_has_a_gap_never_panics() {
    let whole = format!("{TYPES}\n{HEAD} import p::*; word_t w; function f(input i); return i; endfunction
      always_comb case (a) 1: w = '{{default: f(a[0])}}; endcase if (1) begin assign y = w.high; end endmodule");
    for at in 0..whole.len() {
        for text in [
            whole[..at].to_owned(),
            format!("{}{}", &whole[..at], &whole[at + 1..]),
        ] {
            let files = [("top.sv", &text[..])];
            let built = Sources::parse(&files)
                .and_then(|sources| Design::new(&sources, "top", &[]).map(drop));
            assert!(built.is_err() || text.contains("module top"), "{text}");
        }
    }
}

#[test]
fn crossed_ports_are_laid_to_the_instance() {
    let outside = "module sub (input wire [3:0] high_i, low_i, output logic [7:0] o); assign o = {high_i, ~low_i}; endmodule";
    let body =
        "wire [3:0] high = a[7:4], low = a[3:0];\nsub u (.high_i(low), .low_i(high), .o(y));";
    assert_eq!(
        first(outside, body, |a| a ^ 15),
        "top.sv:3 `low` and `high` exchanged"
    );
}

#[test]
fn a_narrow_wire_is_laid_to_its_declaration() {
    let body = "logic [5:0] b;\nassign b = a + 8'd1;\nassign y = b;";
    assert_eq!(
        first("", body, |a| a.wrapping_add(1)),
        "top.sv:2 `b` 8 bits wide in place of 6"
    );
}

#[test]
fn swapped_branches_and_a_missing_statement_are_put_right() {
    let body = "always_comb\nif (a > 99) y = 1; else if (a % 3 == 0) y = 2; else y = 3;";
    let right = |a: u8| {
        if a.is_multiple_of(3) {
            2
        } else if a > 99 {
            1
        } else {
            3
        }
    };
    assert_eq!(
        first("", body, right),
        "top.sv:3 `a % 3 == 0` tested before `a > 99`"
    );

    let body = "logic z; always_ff @(posedge clk)\nif (a % 7 == 0) z <= 0;\nelse y <= y + a;";
    let mut sum = 0u8;
    let right = |a: u8| {
        sum = if a.is_multiple_of(7) {
            0
        } else {
            sum.wrapping_add(a)
        };
        sum
    };
    assert_eq!(
        first("", body, right),
        "top.sv:3 `y <= '0` added to this branch"
    );
}

#[test]
fn a_signal_that_nothing_drives_comes_first() {
    assert_eq!(
        first("", "logic [7:0] b;\nassign y = a ^ b;", |a| a
            .reverse_bits()),
        "top.sv:2 "
    );
}

#[test]
fn an_edit_that_mends_nothing_makes_no_suspect() {
    let found = suspects("", "always_ff @(posedge clk)\ny <= a + 8'd1;", |a| {
        a.reverse_bits() ^ 2
    });
    let found: Vec<_> = found
        .iter()
        .map(|it| (it.line.number, it.repair.is_some()))
        .collect();
    assert_eq!(found, [(3, false)]);
}
