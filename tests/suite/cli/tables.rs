//! Tables in the forms that people and spreadsheets save them.

use std::fs;

use super::{Outcome, run, run_in};

const TOTAL: &str = "[sum(unit_price * quantity), len(item), item[1]]";

fn with_table(table: impl Into<Vec<u8>>, source: &str) -> Outcome {
    run(&["--data", "-", "-e", source], table)
}

#[test]
fn every_form_of_one_table_gives_one_total() {
    let clean = "Item,Unit Price,Quantity\nNut,0.25,4\n\"Thé, vert\",1200.50,2\nRefund,-5,1\n";
    let forms = [
        clean.to_owned(),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', ",\n\n,,,\n"),
        format!("\u{feff}Orders, March, 2024\n\n{clean}\u{1a}"),
        format!("Orders,,\nAccount,1234,\n{clean}"),
        " Item , Unit Price , Quantity\nNut, 0.25, 4\n \"Thé, vert\" , \"1,200.50\", 2\nRefund, (5.00), 1".into(),
        "\"Item\",\"Unit Price\",\"Quantity\"\nNut,\"0,25\",4\n\"Thé, vert\",\"1200,5\",2\nRefund,−5,1".into(),
        "sep=;\nItem;Unit Price;Quantity\nNut;0,25 €;4\nThé, vert;1.200,50 €;2\nRefund;-5,00 €;1".into(),
        "ITEM;UNIT PRICE (€);QUANTITY\nNut;25%;4\nThé, vert;1\u{202f}200,5;2\nRefund;5,000-;1".into(),
        "Item\tUnit Price\tQuantity\nNut\t$0.25\t4\nThé, vert\t$ 1'200.50\t2\nRefund\t-$5\t1E0".into(),
        "Item        Unit Price  Quantity\n----------  ----------  --------\nNut                .25         4\nThé, vert       1200.5         2\nRefund              -5         1".into(),
        "# item unit_price quantity\nNut 2.5e-1 4\n\"Thé, vert\" 1200.5 +2\n  Refund -5 1 ".into(),
    ];
    let utf16 = clean.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let windows = clean.chars().map(|character| character as u8).collect();
    for form in forms.map(String::into_bytes).into_iter().chain([utf16, windows]) {
        let outcome = with_table(form.clone(), TOTAL);
        let shown = (&*outcome.stdout, &*outcome.stderr);
        assert_eq!(shown, ("[2397, 3, \"Thé, vert\"]\n", ""), "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn a_cell_is_not_split_at_its_commas_or_spaces() {
    with_table("price\n1,5\n2,25", "price").prints("[1.5, 2.25]\n");
    with_table("Report\n\nUnit Price\n1 234,50\n2 000,00", "unit_price").prints("[1234.5, 2000]\n");
    with_table("city\nNew York\nSan José", "city").prints("[\"New York\", \"San José\"]\n");
    with_table("1,5\n2,25", "[c1, c2]").prints("[[1, 2], [5, 25]]\n");
    with_table("1,5 2,5\n3,5 4,5", "c1").prints("[1.5, 3.5]\n");
    with_table("Ann Lee,5\nBob Ray,6", "c2").prints("[5, 6]\n");
    with_table("name,tags\nA,x;y\nB,p;q", "tags").prints("[\"x;y\", \"p;q\"]\n");
    with_table("Sales,2024\nRegion,Amount\nN,5\nS,6", "amount").prints("[5, 6]\n");
    with_table("7\n8", "c1").prints("[7, 8]\n");
}

#[test]
fn the_other_numbers_settle_the_decimal_mark() {
    with_table("a;b\n1,234;0,5\n2;3", "a").prints("[1.234, 2]\n");
    with_table("a;b\n1,234;0.5\n2;3", "a").prints("[1234, 2]\n");
    with_table("a,b\n\"1,234\",1.234", "[a, b]").prints("[[1234], [1.234]]\n");
    with_table(format!("a;b\n{}0,5;1", "1.000;1\n".repeat(1500)), "sum(a)").prints("1500000.5\n");
    with_table("a;b\n2;3\n1,234;5", "a")
        .complains(1, "`1,234` on line 3")
        .complains(1, "--decimal");
    with_table("a;b;c\n1,234;0,5;0.5", "a").complains(1, "--decimal");
    run(&["--data", "-", "--decimal", "point", "-e", "a"], "a;b\n1,234;5").prints("[1234]\n");
}

#[test]
fn columns_are_found_by_any_spelling() {
    let table = "Product,Max,E,2024,Größe (cm),\nx,3,1,5,7,9\ny,4,2,6,8,10";
    with_table(table, "[product_[0], sum(max), E, _2024, GRÖßE_cm, c6]")
        .prints("[\"x\", 7, [1, 2], [5, 6], [7, 8], [9, 10]]\n");
    with_table(table, "[max(max_), column(\"Größe (cm)\"), column(\"M\" + \"ax\")]")
        .prints("[4, [7, 8], [3, 4]]\n");
    with_table(table, "column(\"Min\")").complains(1, "no column `Min`");
    with_table("Region,2023,2024\nNorth,5,6", "_2023").prints("[5]\n");
}

#[test]
fn no_row_is_dropped_in_silence() {
    with_table("a,b\n1,2\n\n3\n4,5", "a").complains(1, "line 4 has 1 cell");
    with_table("a,b\n1,2\n3,4,5\n6,7", "a").complains(1, "line 3 has 3 cells");
    with_table("1\n2,3\n4,5\n6,7", "c1").complains(1, "line 2 has 2 cells");
    with_table("a,b\n1,2\na,b\n3,4", "a").complains(1, "line 3 repeats the header");
    with_table("a,b\n1,\"two\nlines\"\n2,\"x\n3,y\n4,z", "a").complains(1, "on line 4");
    with_table("a,b\n1,\"x\n2,y\n3,\"z\"", "a").complains(1, "on line 2");
    with_table("a,A\n1,2", "a_2").complains(0, "repeats `a`");
    with_table("a,b\nx,1\ny,2\nTotal,3", "b").complains(0, "line 4 of stdin looks like a total");
    with_table("a,b\nx,$1\ny,€2", "b").complains(0, "nothing is converted");
    with_table(*b"PK\x03\x04\x14\0", "1").complains(1, "save it as CSV");
    with_table("\n,,\n", "1").complains(1, "no rows");
}

#[test]
fn gaps_are_skipped_and_odd_cells_are_traced_to_their_lines() {
    let table = "x,y\n1,#N/A\n\n,4\n3,\u{1b}[2J=1+1\n5,6";
    with_table(table, "[sum(x), mean(x), median(x), max(x), variance(x), len(x)]")
        .prints("[9, 3, 3, 5, 4, 4]\n");
    with_table(table, "x + 1").complains(1, "a gap on line 4");
    with_table(table, "w = y; f(a) = sum(a); f(w)").complains(1, "`\\u{1b}[2J=1+1` on line 5");
    with_table("x,y\n0,1\n1,\n,9\n2,5", "polyfit(x, y, 1)").prints("[2, 1]\n");
}

#[test]
fn a_table_over_the_memory_limit_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("large.csv");
    fs::write(&file, "1,2\n".repeat(2000)).unwrap();
    fs::File::options().write(true).open(&file).unwrap().set_len(65 << 20).unwrap();
    run_in(folder.path(), &["--untrusted", "--data", "large.csv", "-e", "1"], "")
        .complains(1, "memory limit");
}

#[test]
fn the_repl_loads_shows_and_replaces_a_table() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), "Name,Size\nx,1\ny,\n").unwrap();
    fs::write(folder.path().join("b.csv"), "n;m\n1,234;2\n").unwrap();
    let entries = ":data a.csv\n:data\nsum(size)\nsize(255)\n:data b.csv\nNAME\n:data b.csv --decimal comma\n:reset\nn\nname";
    let outcome = run_in(folder.path(), &["-i"], entries);
    assert_eq!(
        outcome.complains(0, "--decimal").complains(0, "unknown variable `name`").stdout,
        "a.csv: 2 rows\n  name   text\n  size_  numbers, 1 gap\n1\n8\n[\"x\", \"y\"]\n[1.234]\n"
    );
}
