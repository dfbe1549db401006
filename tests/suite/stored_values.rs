//! The stored forms of values. They must stay readable in every release: add to these, never change them.

use calcscript::{Data, Engine, Value, eval};

const SOURCE: &str = r#"[(), true, "é", -12, 2^70, -7 / 3, 1..3, [0.5..=2]]"#;

const JSON: &str = r#"[null,true,"é",-12,{"number":"1180591620717411303424"},{"number":"-7/3"},{"range":[1,3]},[{"range_inclusive":[{"number":"1/2"},2]}]]"#;

const POSTCARD: &[u8] =
    b"\x04\x08\x00\x01\x01\x03\x02\xc3\xa9\x02\x03-12\x02\x161180591620717411303424\x02\x04-7/3\
    \x05\x02\x02\x011\x02\x013\x04\x01\x06\x02\x02\x031/2\x02\x012";

#[test]
fn the_forms_are_as_documented() {
    let value = eval(SOURCE).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), JSON);
    assert_eq!(postcard::to_allocvec(&value).unwrap(), POSTCARD);
    assert_eq!(serde_json::from_str::<Data>(JSON).unwrap(), value.to_data().unwrap());
    assert_eq!(postcard::from_bytes::<Data>(POSTCARD).unwrap(), value.to_data().unwrap());
}

#[test]
fn quantities_are_stored_as_documented() {
    let source = "lap = 400 m; [5 km/h, -0.5 °C, 10 km -> lap]";
    let json = r#"[{"quantity":[5,"km/h"]},{"quantity":[{"number":"-1/2"},"°C"]},{"quantity":[25,"m","lap",400]}]"#;
    let binary = b"\x04\x03\x07\x02\x02\x015\x03\x04km/h\x07\x02\x02\x04-1/2\x03\x03\xc2\xb0C\
        \x07\x04\x02\x0225\x03\x01m\x03\x03lap\x02\x03400";
    let value = Engine::builder().units(true).build().eval(source).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&value).unwrap(), binary);
    for read in
        [serde_json::from_str::<Value>(json).unwrap(), postcard::from_bytes(binary).unwrap()]
    {
        assert_eq!(read.to_string(), "[5 km/h, -0.5 °C, 25 lap]");
        assert_eq!(read.to_data().unwrap(), value.to_data().unwrap());
    }
    for parts in
        ["[5]", r#"[5,""]"#, r#"[5,"parsnip"]"#, r#"[5,"m^999999999"]"#, r#"[5,"m","lap"]"#]
    {
        assert!(serde_json::from_str::<Data>(&format!(r#"{{"quantity":{parts}}}"#)).is_err());
    }
}

#[test]
fn a_map_is_stored_so_that_no_field_is_taken_for_a_tag() {
    let value = eval("{number: \"1/2\", 3: {:}}").unwrap();
    let json = r#"{"map":["number","1/2",3,{"map":[]}]}"#;
    let binary = b"\x08\x04\x03\x06number\x03\x031/2\x02\x013\x08\x00";
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&value).unwrap(), binary);
    assert_eq!(serde_json::from_str::<Data>(json).unwrap(), value.to_data().unwrap());
    assert_eq!(postcard::from_bytes::<Data>(binary).unwrap(), value.to_data().unwrap());
    assert!(serde_json::from_str::<Data>(r#"{"map":[1]}"#).is_err());
}

#[test]
fn inexact_and_complex_numbers_come_back_whole() {
    let engine = Engine::builder().digits(80).build();
    let source = "[sqrt(2), -exp(-10^6), 1 / 3 + pi i, 200!]";
    let stored = serde_json::to_string(&engine.eval(source).unwrap()).unwrap();
    let read: Value = serde_json::from_str(&stored).unwrap();
    assert_eq!(serde_json::to_string(&read).unwrap(), stored);
    let compare = engine.compile_with(&format!("[a == {source}, is_exact(a)]"), ["a"]).unwrap();
    assert_eq!(compare.run([read]).unwrap().to_string(), "[true, [false, false, false, true]]");
}

#[test]
fn plain_json_numbers_read_as_their_decimals() {
    let program = Engine::new().compile_with("sum(a) == 0.3", ["a"]).unwrap();
    assert_eq!(
        program.run([serde_json::from_str("[0.1, 0.2]").unwrap()]).unwrap().to_string(),
        "true"
    );
}

#[test]
fn what_is_no_value_is_refused() {
    for json in
        [r#"{"number":"1/0"}"#, r#"{"number":"x"}"#, r#"{"range":[1]}"#, r#"{"other":1}"#, "{}"]
    {
        assert!(serde_json::from_str::<Data>(json).is_err(), "{json}");
    }
    assert!(postcard::from_bytes::<Data>(&b"\x04\x01".repeat(100_000)).is_err());
    assert!(serde_json::to_string(&eval("[sqrt]").unwrap()).is_err());
}

#[test]
fn an_inexact_number_of_the_first_release_is_read_and_written_as_it_was() {
    // π to 128 bits.
    let json = r#"{"number":"r:267257146016241686964920093290467695825p-126:128"}"#;
    let stored: Value = serde_json::from_str(json).unwrap();
    assert_eq!(serde_json::to_string(&stored).unwrap(), json);
    let program =
        Engine::builder().strict(true).build().compile_with("[a, a == pi, sin(a)]", ["a"]);
    let shown = program.unwrap().run([stored]).unwrap().to_string();
    assert_eq!(shown, "[3.14159265358979323846264338328, true, 0]");
}
