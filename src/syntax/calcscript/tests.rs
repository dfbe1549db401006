use crate::limits::Limits;

#[test]
fn reads_a_script() {
    let source = "f(x, k = 2) = { // c\n if x < 1 return 2πx²\n else sum j in 0..=x of [j; 2][0]!\n}\n(1\n-2); f'(3)\n-1";
    let script = super::parse(source, &Limits::default()).unwrap();
    assert_eq!((script.body.statements.len(), script.comments.len()), (4, 1));
    let deep =
        |n| super::parse(&format!("{}7{}", "(".repeat(n), ")".repeat(n)), &Limits::default());
    assert!(deep(1000).is_ok());
    assert_eq!(deep(100_000).unwrap_err().span().unwrap().start(), 1000);
}
