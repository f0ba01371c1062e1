//! Families, weights, Galois rings, automorphisms and Construction A, against known values.

use serde_json::{Value, json};

use crate::User;

const OCTACODE: &str = "-q 4 -n 7 --family hamming --extend self-dual";

#[test]
fn a_family_names_a_code_in_flags_and_sessions_and_the_code_knows_it() {
    let user = User::new();
    let hamming = user.json("code -q 4 -n 7 --family hamming");
    assert_eq!(hamming["families"], json!(["hamming", "qr", "kerdock", "preparata", "rm:1", "bch:3"]));
    assert_eq!(hamming["consecutive_roots"], json!({"first": 1, "step": 1, "count": 2}));
    user.write("own.toml", "format = 1\n[ring]\nq = 4\nn = 7\n[code]\nfamily = \"BCH:3\"\n");
    assert_eq!(user.json("code --session own.toml"), hamming);
    for family in ["bch:3", "bch:7", "bch:31", "rm:0", "rm:2", "rm:4", "qr-even"] {
        let families = &user.json(&format!("code -q 8 -n 31 --family {family}"))["families"];
        assert!(families.as_array().unwrap().contains(&family.into()), "{family}: {families}");
    }
    assert_eq!(user.json("code -q 4 -n 7 --ideal 0,1,0")["families"], json!([]));
    user.refused("code -q 4 -n 7 --family golay", "n = 23");
    user.refused("code -q 4 -n 7 --family bch", "bch:DELTA");
    user.write("own.toml", "format = 1\n[ring]\nq = 4\nn = 7\n[code]\nfamily = \"goppa\"\n");
    user.refused("code --session own.toml", "no such family");
}

#[test]
fn the_qr_idempotents_follow_their_formula() {
    for (code, sign) in [("--gen f1", 1), ("--gen f2", 1), ("--family qr-even", -1), ("--ideal 4,0,4", -1)] {
        let answer = User::new().json(&format!("code -q 16 -n 7 {code}"));
        let [alpha, beta, gamma, root] =
            ["alpha", "beta", "gamma", "root"].map(|key| answer["qr_idempotent"][key].as_i64().unwrap());
        assert_eq!(answer["idempotent"], json!([alpha, beta, beta, gamma, beta, gamma, gamma]));
        assert_eq!([root * root + 7, 14 * alpha - 7 - sign, 14 * beta - sign - root].map(|x| x % 16), [0; 3]);
    }
}

#[test]
fn the_octacode_has_its_weights_gray_image_and_lattice() {
    let user = User::new();
    assert_eq!(
        user.json(&format!("weights {OCTACODE}"))["distribution"],
        json!([[0, 1], [6, 112], [8, 30], [10, 112], [16, 1]])
    );
    assert!(user.text(&format!("weights {OCTACODE} --ascii")).contains("     6    112  ####"));
    assert_eq!(
        user.json(&format!("code {OCTACODE}"))["gray_image"],
        json!({"length": 16, "log_size": 8, "linear": false, "rank": 11, "kernel": 5})
    );
    let e8 = user.json(&format!("construction-a {OCTACODE}"));
    assert_eq!(
        json!([e8["even"], e8["unimodular"], e8["minimal_norm"], e8["kissing_number"]]),
        json!([true, true, [2, 1], 240])
    );
    user.refused("weights -p 2 -a inf -n 7 --gen f1", "infinitely many");
    user.refused("construction-a -p 2 -a inf -n 7 --gen f1", "finite a");
}

#[test]
fn a_stopped_count_prints_no_distribution() {
    let output = User::new().run("weights -q 4 -n 41 --gen f1 --time-limit 0 --json");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(3), 0), "{output:?}");
}

#[test]
fn only_a_proved_hamming_distance_decides_mds() {
    let mds = |line: &str| User::new().json(&format!("distance {line}"))["mds"].clone();
    assert_eq!(mds("-p 2 -a inf -n 7 --family qr --extend self-dual --method columns"), true);
    assert_eq!(mds(&format!("{OCTACODE} --metric hamming --method plain")), false);
    assert_eq!(mds("-q 4 -n 7 --gen 2 --metric hamming"), false);
    assert_eq!(mds(OCTACODE), Value::Null);
}

#[test]
fn an_element_goes_to_its_components_and_back() {
    let user = User::new();
    let there = user.json("galois -q 4 -n 7 --element 2X^4+X");
    let flags = there["rings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|ring| format!(" --component {}", ring["element"]["coefficients"]));
    assert_eq!(user.json(&format!("galois -q 4 -n 7{}", flags.collect::<String>())), there);
    assert_eq!(there["inverse"], json!([0, 0, 2, 0, 0, 0, 1]));
    let ring = &user.json("galois -q 4 --degree 3 --element 1+2X")["rings"][0];
    assert_eq!(
        (&ring["element"]["digits"], &ring["element"]["frobenius"]),
        (&json!([[1, 0, 0], [0, 1, 0]]), &json!([1, 0, 2]))
    );
    assert_eq!(ring["teichmuller_set"].as_array().unwrap().len(), 8);
    user.refused("galois -q 4 -n 7 --component 1", "3 factors");
}

#[test]
fn square_roots_are_found_where_they_exist() {
    for (p, square, count) in
        [(2, -7, 2), (2, 36, 2), (2, 8, 0), (2, 5, 0), (3, -11, 2), (3, 63, 2), (3, 3, 0), (5, 0, 1)]
    {
        let answer = User::new().json(&format!("galois -p {p} -a inf --precision 8 --sqrt {square}"));
        let roots = answer["roots"].as_array().unwrap().iter().map(|root| root.as_i64().unwrap());
        assert_eq!(roots.map(|root| (root * root - square) % i64::pow(p, 8)).collect::<Vec<_>>(), vec![0; count]);
    }
}

#[test]
fn each_galois_ring_names_the_powers_of_its_own_root() {
    let user = User::new();
    let text = user.text("galois -q 4 -n 45 --element X^43 --ascii");
    let taus = text.lines().filter_map(|line| line.strip_prefix("tau")).map(str::trim);
    let rings = user.json("galois -q 4 -n 45")["rings"].as_array().unwrap().clone();
    assert_eq!(taus.clone().count(), rings.len());
    for (tau, ring) in taus.zip(rings) {
        let exponent = 43 % ring["order"].as_u64().unwrap();
        let is_reduced = exponent < ring["degree"].as_u64().unwrap();
        assert_eq!(tau.starts_with(&format!("X^{exponent} = ")), !is_reduced, "{tau}");
    }
}

#[test]
fn printed_automorphisms_read_back_and_a_wrong_map_is_told() {
    let user = User::new();
    for (code, order) in [
        ("-p 2 -a inf -n 7 --family qr --extend self-dual", 168),
        ("-p 3 -a inf -n 11 --family qr --extend zero-sum", 660),
    ] {
        let found = user.json(&format!("automorphisms {code}"));
        assert_eq!([&found["paper"]["order"], &found["group"]["order"]], [order, order]);
        let mut command = user.command(&format!("automorphisms {code} --json"));
        for map in found["paper"]["maps"].as_array().unwrap() {
            command.args(["--map", map["map"].as_str().unwrap()]);
        }
        assert_eq!(
            serde_json::from_slice::<Value>(&command.output().unwrap().stdout).unwrap()["given"],
            found["paper"]
        );
    }
    assert!(user.text(&format!("automorphisms {OCTACODE} --map (0,inf)")).contains("does NOT preserve"));
    for (map, cause) in [("(0,8)", "0 to 7"), ("(0,1)(1,2)", "twice"), ("times2at0", "unit"), ("negate", "coordinate")]
    {
        user.refused(&format!("automorphisms {OCTACODE} --map {map}"), cause);
    }
    user.refused("automorphisms -q 4 -n 7 --gen f1 --no-search", "extend the code");
}
