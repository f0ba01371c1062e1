//! Each format of a matrix in its usual spellings, with what is said about it.

use num_bigint::BigInt;

use super::base;
use crate::notation::{Advice, read_matrix};

/// Each text gives these rows, with a summary that holds its clause. With an empty clause there is no note at all.
fn assert_read<const N: usize>(q: u32, rows: &[[i32; N]], cases: &[(&str, &str)]) {
    let expected: Vec<_> = rows.iter().map(|row| row.map(BigInt::from).to_vec()).collect();
    let wrong = cases.iter().filter_map(|&(text, clause)| match read_matrix(text, &base(q)) {
        Ok(read) if read.value != expected => Some(format!("{text}\n  gives {:?}", read.value)),
        Ok(read) if read.summary().contains(clause) && read.notes.is_empty() == clause.is_empty() => None,
        Ok(read) => Some(format!("{text}\n  says {:?}", read.notes)),
        Err(error) => Some(format!("{text}\n  is refused: {error}")),
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

fn assert_refused(q: u32, cases: &[(impl AsRef<str>, &str)]) {
    let cases = cases.iter().map(|(text, cause)| (text.as_ref(), *cause));
    let wrong = cases.filter_map(|(text, cause)| match read_matrix(text, &base(q)) {
        Ok(read) => Some(format!("{text}\n  gives {}", read.summary())),
        Err(error) => (!error.to_string().contains(cause)).then(|| format!("{text}\n  is refused: {error}")),
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

const OVER_Z4: [[i32; 4]; 2] = [[1, 0, 3, 1], [0, 1, 2, 1]];
const BINARY: [[i32; 4]; 2] = [[1, 0, 1, 1], [0, 1, 1, 0]];

#[test]
fn latex() {
    let cases = [
        (r"\begin{bmatrix}1&0&3&1\\0&1&2&1\end{bmatrix}", ""),
        (
            "\\[\nG=\\left(\\begin{array}{cc|cc}\n1&0&3&1\\\\[2pt] \\hline\n0&1&\n2&1\\\\\n\\end{array}\\right).\n\\]",
            "",
        ),
        (
            r"$G = \left[\begin{smallmatrix} \mathbf{1} & \cdot & 3 & \phantom{-}1 \cr 0 & {1} & 2 & 1 \end{smallmatrix}\right]$",
            "",
        ),
        ("\\begin{equation}\n\\begin{pmatrix*}[r] 1&0&3&1 \\\\ 0&1&2&1 \\end{pmatrix*}\n\\end{equation}", ""),
        (r"\pmatrix{1&0&3&1\cr 0&1&2&1\cr}", ""),
        (r"\pmatrix｛1&0&3&1\cr 0&1&2&1｝", ""),
        (r"\begin{tabular}{*{4}{c}} $1$&$0$&$3$&$1$\\ 0&1&2&1 \end{tabular}", ""),
        (r"\begin{pmatrix} 10\,31 \\ 01\,21 \end{pmatrix}", "each digit"),
        (r"\begin{pmatrix} 1&0\\0&1\\3&2\\1&1 \end{pmatrix}^{\top}", "transposed"),
        (r"{\begin{pmatrix} 1&0\\0&1\\3&2\\1&1 \end{pmatrix}}^{T}", "transposed"),
        (r"\begin{pmatrix} 1&0\\0&1\\3&2\\1&1 \end{pmatrix}_{4\times 2}\!{}^{\rm T}", "transposed"),
        ("\\begin{pmatrix}1&0&3&1\\\\% first\n0&1&2&1\\end{pmatrix}", "line 1 has a comment"),
        (
            "The code over $\\mathbb{Z}_4$ has\n$$\\begin{pmatrix}1&0&3&1\\\\ % first\n0&1&2&1\\end{pmatrix}$$",
            "line 1 has text",
        ),
        (r"G = \begin{pmatrix}1&0&3&1\\0&1&2&1\end{pmatrix} \in \mathbb{Z}_4^{2\times 4}", "line 1 has text"),
    ];
    assert_read(4, &OVER_Z4, &cases);
    let refused = [
        (r"\begin{pmatrix}1&0\end{pmatrix}, \begin{pmatrix}1&1\end{pmatrix}", "two matrices"),
        (r"\begin{pmatrix}1&0\\0&1\end{pmatrix} \in \mathbb{F}_4^{2\times 2}", "GF(4) is not"),
        (r"\begin{pmatrix}1&0\\0&1\end{pmatrix} \pmod{8}", "mod 8"),
        (r"{}^t\!\begin{pmatrix}1&0\end{pmatrix}", "part of a formula"),
        (r"\begin{pmatrix}1&0\end{pmatrix}\,A", "part of a formula"),
        (r"2\begin{pmatrix}1&0\end{pmatrix}", "part of a formula"),
        (r"G = \left[ I_2 \mid \begin{matrix}1&0\\1&1\end{matrix} \right]", "part of a formula"),
        (r"G = \left[ I_2 \; \begin{matrix}1&0\\1&1\end{matrix} \right]", "part of a formula"),
        (r"\begin{pmatrix}1&0\\1&1\end{pmatrix}^{-1}", "part of a formula"),
        (r"\begin{pmatrix}1&&1\\0&1&\end{pmatrix}", "missing"),
        (r"\begin{pmatrix}1&\cdots&1\end{pmatrix}", "left out"),
        (r"\begin{pmatrix}1&\omega\end{pmatrix}", "omega"),
        (r"\begin{pmatrix}1&2\cdot 1\end{pmatrix}", "cdot"),
        (r"\begin{array}{cc}1&0&1\end{array}", "2 columns"),
        ("1 & 1 & 1 \\\\\n\\begin{pmatrix}1&0&1\\end{pmatrix}", "title or a row"),
    ];
    assert_refused(4, &refused);
}

#[test]
fn magma() {
    let cases = [
        ("LinearCode<Integers(4), 4 | [1,0,\n3,1], [0,1,2,1]>", ""),
        ("Z4 := IntegerRing(4); n := 4;\nC := LinearCode< Z4, n | [[1,0,3,1],\n [0,1,2,1]] >;", ""),
        ("G := Matrix(Integers(2^2), 2, 4, [1,0,3,\n1,0,1,2,1]);\nC := LinearCode(G);", ""),
        (r"G := Matrix(Z4, 2, 4, \[1,0,3,1,0,1,2,1]);", ""),
        ("G := Matrix(Z4, 4, [1,0,3,1, 0,1,2,1]);", "counts the columns"),
        ("M := RMatrixSpace(Integers(4), 2, 4);\nG := M ! [1,0,3,1,\n0,1,2,1];", ""),
        ("V := RSpace(Integers(4), 4); C := LinearCode(sub<V | V![1,0,3,1], V![0,1,2,1]>);", ""),
        ("a := [1,0,3,1]; b := [0,1,2,1];\nG := Matrix(R, [a, b]);", "R is not defined"),
        ("G := Matrix([[Integers(4) | 1,0,3,1], [0,1,2,1]]); /* 1 1\n1 1 */", "line 2 is a comment"),
        ("G := Transpose(Matrix(Integers(4), [[1,0],[0,1],[3,2],[1,1]]));", "transposed"),
        (
            "G := Matrix(Z4, [[1,0,3,1],[0,1,2,1]]);\nC := LinearCode(G);\nd := MinimumLeeWeight(C);\nC;",
            "line 3 has a command",
        ),
        (
            "> G := Matrix(Z4, [[1,0,3,1],\n> [0,1,2,1]]);\n> G;\n[1 0 3 1]\n[0 1 2 1]\nTime: 0.010",
            "lines 4-6 are the output",
        ),
        (
            "> C := Build(4);\n> #C;\n16\n> C;\n(4, 16, 3) Linear Code over IntegerRing(4)\n[1 0 3 1]\n[0 1 2 1]\n>",
            "line 3 is a command's",
        ),
        (
            "Magma V2.28-3  Sun Dec 20 2026 06:15:00 [Seed = 1]\nType ? for help.\n[1 0 3 1]\n[0 1 2 1]",
            "lines 1-2 are titles",
        ),
    ];
    assert_read(4, &OVER_Z4, &cases);
    let refused = [
        ("LinearCode<Integers(4), 5 | [1,0,3,1], [0,1,2,1]>", "rows of 5"),
        ("Matrix(Integers(4), 3, 4, [[1,0,3,1], [0,1,2,1]])", "3 rows of 4"),
        ("KMatrixSpace(Integers(4), 2, 4) ! [1,0,3,1,0,1,2]", "7 entries"),
        ("Matrix(Integers(4), 2, [1,0,3,1,0,1,2,1])", "columns in Magma"),
        ("G := M ! [1,0,3,1,0,1,2,1];", "no ring or space"),
        ("K<w> := GF(4);\nG := Matrix(K, [[1,0],[0,1]]);", "GF(4) is not"),
        ("R := quo<P | u^2>;\nG := Matrix(R, [[1,0],[0,1]]);", "not evaluated"),
        ("C := Dual(LinearCode<Z4, 2 | [1,1]>);", "`Dual` is not evaluated"),
        ("A := Matrix(Z4, [[1,1],[0,1]]);\nG := HorizontalJoin(I, A);", "another matrix"),
        ("G := Matrix(Z4, [[1,1],[0,1]]);\nG[1,2] := 3;", "another matrix"),
        ("G := Matrix(Z4, [[1,1],[0,1]]);\nfor i in [1..2] do G[i,1] := 0; end for;", "another matrix"),
        ("[7, 4, 3] Linear Code over IntegerRing(4)\n[1 0 0 0 1 1 0]\n[0 1 0 0 0 1 1]", "dimension 4"),
        ("[\n [1 0]\n [0 1],\n\n [1 1]\n [0 2]\n]", "two matrices"),
    ];
    assert_refused(4, &refused);
}

#[test]
fn sage_numpy_oscar_and_matlab() {
    let cases = [
        ("matrix(IntegerModRing(4), 2, 4, [1,0,3,1,0,1,2,1])", ""),
        ("G = Matrix(Zmod(4), 2, [1,0,3,1,0,1,2,1])", "counts the rows"),
        ("R = Integers(4)\nMS = MatrixSpace(R, 2, 4)\nG = MS([1,0,3,1,0,1,2,1])", ""),
        ("sage: G = matrix(ZZ, [(1,0,3,1),\n....: (0,1,2,1)]).change_ring(Zmod(4)); G\n[1 0 3 1]\n[0 1 2 1]", "output"),
        ("matrix([vector(Zmod(4), [1,0,3,1]), vector(Zmod(4), [0,1,2,1])], ncols=4)", ""),
        ("import numpy as np\nG = np.array([[1, 0, 3, 1],\n  [0, 1, 2, 1]], dtype=np.int64) % 4", "line 1 is a title"),
        (">>> G\narray([[1., 0., 3., 1.],\n       [0., 1., 2., 1.]])", "line 1 has a command"),
        ("Out[3]: array([[1, 0, 3, 1],\n       [0, 1, 2, 1]])", ""),
        ("[[1 0 3 1]\n [0 1 2 1]]", ""),
        ("np.array([1,0,3,1,0,1,2,1]).reshape((2, -1))", ""),
        ("np.array([[1,0],[0,1],[3,2],[1,1]]).T", "transposed"),
        ("np.matrix('1 0 3 1; 0 1 2 1')", ""),
        ("R, _ = residue_ring(ZZ, 4)\nG = matrix(R, [1 0 3 1; 0 1 2 1])", ""),
        ("R = residue_ring(ZZ, 4)[1]; G = R[1 0 3 1; 0 1 2 1]", ""),
        ("julia> G\n2×4 Matrix{Int64}:\n 1  0  3  1\n 0  1  2  1", "line 2 is a title"),
        ("G = [1 0 3 1; ... \n 0 1 2 1]; % generator", "line 2 has a comment"),
        ("G = mod([1, 0, 3, 1\n 0, 1, 2, 1], 4);", "the end of a line"),
        ("G = [1 0; 0 1; 3 2; 1 1]';", "transposed"),
        (">> G\n\nG =\n\n     1     0     3     1\n     0     1     2     1\n", "line 1 has a command"),
        ("Mod([1,0,3,1;0,1,2,1], 4)", ""),
        ("? G = [1,0,3,1;0,1,2,1] * Mod(1, 4)", ""),
        ("{{1, 0, 3, 1}, {0, 1, 2, 1}}", ""),
        ("G = [[1,0,3,1],[0,1,2,1]] (mod 4)", ""),
        ("Generator matrix: [[1,0,3,1],\n[0,1,2,1]]", "line 1 is a title"),
    ];
    assert_read(4, &OVER_Z4, &cases);
    let refused = [
        ("[[1 0 1]\n ...\n [0 1 1]]", "left out"),
        ("array([[1, 0, ..., 1],\n [0, 1, ..., 1]])", "left out"),
        ("reshape([1 0 3 1 0 1 2 1], 2, 4)", "not evaluated"),
        ("np.array([1,0,3,1]).reshape(2, 2, order='F')", "option"),
        ("mod([1, 0, 1,\n 0, 1, 1], 4)", "a new row, or the same one"),
        ("[1'000 1]", "found `'`"),
        ("G = 2 * [[1, 0], [0, 1]]", "multiply it out"),
        ("G = [eye(2) [1 1; 0 1]]", "not evaluated"),
        ("G = [[1 0] [1 1]; [0 1] [1 0]]", "blocks of one"),
        ("G = zeros(2, 2);\nG(1,:) = [1 0];", "in parts"),
        ("G = [1 0; 0 1];\nG = G(:, 1);", "another matrix"),
        ("G = matrix([[1, 0], [0, 1]])\nG.rescale_row(0, 2)", "another matrix"),
        ("2×4 Matrix{Int64}:\n 1  0  3  1", "2 rows of 4"),
        ("gf([1 0; 2 3], 2)", "GF(4) is not"),
        ("GF([[1, 0], [2, 3]], order=2^2)", "GF(4) is not"),
    ];
    assert_refused(4, &refused);
}

#[test]
fn gap_and_binary_fields() {
    let cases = [
        ("Z(2)^0 * [[1,0,1,1],[0,1,1,0]]", ""),
        ("M := [[1,0,1,1],[0,1,1,0]]\n  * Z(2)^0;", ""),
        ("F := GF(2);; M := One(F) * [[1,0,1,1],\n[0,1,1,0]];;", ""),
        ("gap> C := GeneratorMatCode([[1,0,1,1],[0,1,1,0]] * Z(2), \"mine\", GF(2));\na linear [4,2] code", "output"),
        ("[ [ Z(2)^0, 0*Z(2), Z(2)^0, Z(2)^0 ],\n  [ 0*Z(2), Z(2)^0, Z(2)^0, 0*Z(2) ] ]", ""),
        ("o := Z(2);; z := 0*o;; M := [[o,z,o,o],[z,o,o,z]];;", ""),
        ("gap> Display(M);\n 1 . 1 1\n . 1 1 .", "line 1 has a command"),
        ("GF = galois.GF(2)\nG = GF([[1,0,1,1],[0,1,1,0]])", ""),
        ("GF([[1, 0, 1, 1],\n    [0, 1, 1, 0]], order=2)", ""),
        ("G = gf([1 0 1 1; 0 1 1 0]);", ""),
    ];
    assert_read(2, &BINARY, &cases);
    assert_read(3, &[[2, 0, 1]], &[("[[1, 0, 2]] * Z(3)", "")]);
    assert_refused(2, &[("[[1, 0]] * Z(3)^0", "mod 3"), ("[[1, 0]] * Z(4)^0", "GF(4) is not")]);
}

#[test]
fn a_ring_that_is_named_must_be_the_ring() {
    let fields =
        ["GF(4)", "GF(2^2)", "GF(2**2)", "GF(2,2)", "GF(4, 'a')", "FiniteField(4)", "GaloisField(2, 2)", "F4", "GF4"];
    let others =
        ["Integers(8)", "Zmod(8)", "ZmodnZ(8)", "IntegerModRing(8)", "residue_ring(ZZ, 8)", "Integers mod 8", "Z8"];
    let in_prose = [
        ("F_4", "GF(4)"),
        ("𝔽₄", "GF(4)"),
        (r"$\mathbb{F}_{2^2}$", "GF(4)"),
        (r"\mathrm{GF}(4)", "GF(4)"),
        ("Z(4)", "GF(4)"),
        ("the field with 4 elements", "GF(4)"),
        ("Finite field of degree 2 and characteristic 2", "GF(4)"),
        ("GR(4, 2)", "Galois ring"),
        ("Z/8Z", "mod 8"),
        ("ℤ₈", "mod 8"),
        (r"\mathbb{Z}/8\mathbb{Z}", "mod 8"),
        ("F_2", "mod 2"),
    ];
    let in_programs = fields.map(|name| (name, "GF(4)")).into_iter().chain(others.map(|name| (name, "mod 8")));
    for (name, cause) in in_programs.clone() {
        let (direct, bound) = (format!("Matrix({name}, [[1, 2]])"), format!("R := {name};\nG := Matrix(R, [[1, 2]]);"));
        assert_refused(4, &[(&direct, cause), (&bound, cause)]);
    }
    for (name, cause) in in_programs.chain(in_prose) {
        assert_refused(
            4,
            &[(&format!("A code over {name}\n1 2"), cause), (&format!("1 2\nA code over {name}"), cause)],
        );
    }
    assert_refused(4, &[("# over GF(4)\n1 2", "GF(4)"), ("# over GF(3)\n1 2", "mod 3"), ("q = 8\n1 2 3", "mod 8")]);
    let cases = [
        ("# lifted from GF(2)\n1 0 3 1\n0 1 2 1", "line 1 suggests GF(2)"),
        ("Lifted from F_2 to Z_4\n1 0 3 1\n0 1 2 1", "line 1 is a title"),
        ("A binary code\n1 0 3 1\n0 1 2 1", "suggests GF(2)"),
        ("F1,F2,F3,F4\n1,0,3,1\n0,1,2,1", "line 1 is a title"),
    ];
    assert_read(4, &OVER_Z4, &cases);
}

#[test]
fn a_title_may_speak_of_a_related_code() {
    for (title, clause) in [
        ("[7,4] linear code over Z4, shortened three times", "which the rows do not fit"),
        ("(8, 16, 4) linear code over Z4 (Gray image)", "which the rows do not fit"),
        ("Linear code of length 5, punctured", "which the rows do not fit"),
        ("4x4 circulant matrix, first two rows", "which the rows do not fit"),
        ("> C;\n[3, 2, 2] Linear Code over IntegerRing(4)\n> Extended(C);", "which the rows do not fit"),
        ("[4, 4^2 2^0, 3] Linear Code over IntegerRing(4)", "line 1 is a title"),
        ("Weights 1 0 6 8 1 in this code", "line 1 is a title"),
        ("see codes/*.txt", "line 1 is a title"),
        ("Lift of the Hamming code over F_2", "suggests GF(2)"),
        ("Kerdock code, by traces in GR(4,3)", "suggests a Galois ring"),
        ("Incidence matrix of PG(2,q), q = 3", "suggests Z/3"),
        ("# cyclotomic cosets in Z/15Z", "suggests Z/15"),
        ("# points indexed by F_7", "suggests GF(7)"),
        ("# entries mod 4, not GF(4)", "suggests GF(4)"),
    ] {
        assert_read(4, &OVER_Z4, &[(&format!("{title}\n1 0 3 1\n0 1 2 1"), clause)]);
    }
    let refused = [
        ("Row-reduced matrix over Z8\n1 2", "mod 8"),
        ("Hensel lift of the Golay code mod 8\n1 2", "mod 8"),
        ("Trace code over GF(4)\n1 2", "GF(4) is not"),
        ("QR code over GF(3)\n1 2", "mod 3"),
        ("# Field: GF(3)\n1 2", "mod 3"),
        ("# GF(3) code\n1 2", "mod 3"),
        (r"\begin{pmatrix}1&2\end{pmatrix}_{\mathbb{F}_4}", "GF(4) is not"),
    ];
    assert_refused(4, &refused);
}

#[test]
fn a_program_may_ask_about_its_matrix_but_make_no_other() {
    let matrix = "A = matrix([[1,0,3,1], [0,1,2,1]])";
    for question in [
        "[k, n] = size(A);",
        "print(\"A =\", A)",
        "d = LinearCode(A).minimum_distance()",
        "print(np.linalg.matrix_rank(A))",
        "MinimumLeeWeight(Dual(LinearCode(A)));",
    ] {
        assert_read(4, &OVER_Z4, &[(&format!("{matrix}\n{question}"), "line 2 has a command")]);
    }
    for statement in [
        "G = [eye(size(A, 1)) A];",
        "G = identity_matrix(A.nrows()).augment(A)",
        "G := HorizontalJoin(IdentityMatrix(Z4, Nrows(A)), A);",
        "G := HorizontalJoin(I,\n A);",
        "H := GeneratorMatrix(Dual(LinearCode(A)));",
        "print Dual(LinearCode(A));",
        "A';",
    ] {
        assert_refused(4, &[(&format!("{matrix}\n{statement}"), "another matrix")]);
    }
    let answered =
        "> G;\n[1 0 3 1]\n[0 1 2 1]\n> MinimumLeeWeight(C);\n3\nTime: 0.010\n> WeightDistribution(C);\n[ <0, 1> ]";
    assert_read(4, &OVER_Z4, &[(answered, "lines 5-6, 8 are the output")]);
    let refused = [
        ("> S := [1, 2, 3];\n> Build(7);\n[1 0 3]\n[0 1 2]", "two matrices"),
        ("np.array([[2, 0], [0, 2]]) // 2", "found `/`"),
    ];
    assert_refused(4, &refused);
}

#[test]
fn what_matlab_and_octave_display_and_save() {
    let wide = "  Columns 1 through 3\n\n  1  0  3\n  0  1  2\n\n  Column 4\n\n  1\n  1\n";
    let saved = "# name: G\n# type: matrix\n# rows: 2\n# columns: 4\n 1 0 3 1\n 0 1 2 1\n";
    let cases = [
        (wide, "side by side"),
        (saved, "lines 1-4 are comments"),
        ("%{\n1 1 1 1\n%}\n1 0 3 1\n0 1 2 1", "lines 1-3 are comments"),
        ("Columns 0 through 3\n1 0 3 1\n0 1 2 1", "line 1 is a title"),
    ];
    assert_read(4, &OVER_Z4, &cases);
    let twice = " Columns 1 and 2:\n 1 0\n 0 1\n Columns 3 and 4:\n 1 0\n 0 1";
    assert_read(2, &[[1, 0, 1, 0], [0, 1, 0, 1]], &[(twice, "side by side")]);
    assert_read(2, &[[1, 0], [0, 1], [1, 1]], &[("G = [[1 0; 0 1]; [1 1]];", "")]);
    let refused = [
        (wide.replace("Column 4", "Column 5"), "from 4 to 4"),
        (format!("{wide}  1"), "do not have 2 rows"),
        (saved.repeat(2), "two matrices"),
        (saved.replace("matrix", "sparse matrix"), "full(G)"),
    ];
    assert_refused(4, &refused);
}

#[test]
fn a_table_gains_and_loses_no_column() {
    let refused = [
        ("\"\",\"V1\",\"V2\"\n\"1\",1,0\n\"2\",0,1", "numbers its rows"),
        ("c1 c2 c3\n1 1 0 1\n2 0 1 1", "numbers its rows"),
        ("row,c1,c2\n0,1,0\n1,0,1", "numbers its rows"),
        ("1\t\t1\t1\n\t1\t1\t1", "empty cells"),
        ("| 1 |   | 1 |\n|   | 1 | 1 |", "empty cells"),
    ];
    assert_refused(4, &refused);
    let cases =
        ["1\t0\t\t3\t1\n0\t1\t\t2\t1", "G =\t1\t0\t3\t1\n\t0\t1\t2\t1", "⎡1  0  3  1⎤\n⎢          ⎥\n⎣0  1  2  1⎦"];
    assert_read(4, &OVER_Z4, &cases.map(|text| (text, "")));
    assert_read(4, &[[1, 0], [2, 0], [0, 0], [1, 0]], &[("1,0;2,0\n0,0;1,0", "a semicolon ends a row")]);
}

#[test]
fn matrix_market_and_alist() {
    let alist = "4 2\n2 3\n1 1 2 1\n3 2\n1 0\n2 0\n1 2\n1 0\n1 3 4\n2 3 0\n";
    let pattern = "%%MatrixMarket matrix coordinate pattern general\n2 4 5\n1 1\n1 3\n1 4\n2 2\n2 3\n";
    let cases = [
        (alist, "alist"),
        (&alist.replace(" 0\n", "\n"), "alist"),
        (pattern, "MatrixMarket"),
        ("%%matrixmarket MATRIX Array Real General\n%\n2 4\n1.0\n0\n0\n1.000e+00\n1\n1\n1\n0", "MatrixMarket"),
    ];
    assert_read(2, &BINARY, &cases);
    let symmetric = "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 -1";
    assert_read(4, &[[3, -1], [-1, 0]], &[(symmetric, "Market")]);
    assert_read(4, &[[0, -1], [1, 0]], &[("%%MatrixMarket matrix array integer skew-symmetric\n2 2\n1", "Market")]);
    let refused = [
        (alist.replace("2 3 0", "2 4 0"), "disagrees"),
        (alist.replace("2 3 0\n", ""), "cut short"),
        (alist.replace("3 2\n", "3 3\n"), "different sums"),
        (format!("{alist}1 2"), "more numbers"),
        (pattern.replace("2 4 5", "2 4 6"), "cut short"),
        (pattern.replace("2 4 5", "2 4 4"), "more entries"),
        (pattern.replace("1 4\n", "1 5\n"), "outside"),
        (pattern.replace("1 1\n", "0 1\n"), "outside"),
        (pattern.replace("1 4\n", "1 3\n"), "already"),
        (pattern.replace("2 4 5", "9999 9999 5"), "too large"),
        (pattern.replace("general\n", "general\n% Field: GF(4)\n"), "GF(4)"),
        (pattern.replace("pattern", "complex"), "integer, real or pattern"),
        (pattern.repeat(2), "two matrices"),
        ("2 4 4\n1 1 1\n1 3 1\n2 2 1\n2 4 1".to_owned(), "triples"),
    ];
    assert_refused(2, &refused);
}

#[test]
fn size_lines() {
    let cases = ["2 4 2\n1 0 1 1\n0 1 1 0", "4 2\n1 0 1 1\n0 1 1 0", "2 4 2\n1011\n0110", "2 4\n10 11\n01 10"];
    assert_read(2, &BINARY, &cases.map(|text| (text, "line 1 gives the size")));
    assert_read(4, &OVER_Z4, &[("2 4 4\n1 0 3 1\n0 1 2 1", "Z/4, and not a field")]);
    assert_read(3, &[[2, 2], [1, 0], [0, 1]], &[("2 2\n1 0\n0 1", "could be the size")]);
    assert_read(2, &[[0, 1, 2, 3], [1, 0, 1, 1]], &[("0,1,2,3\n1,0,1,1", "could number the columns")]);
    let refused = [
        ("3 4 2\n1 0 1 1\n0 1 1 0", "below it are 2 rows of 4"),
        ("2 5 2\n1 0 1 1\n0 1 1 0", "below it are 2 rows of 4"),
        ("2 4 3\n1 0 1 1\n0 1 1 0", "mod 3"),
        ("2 3 2\n1 0 5\n0 1 1", "the size and the modulus, or a row"),
    ];
    assert_refused(2, &refused);
    assert_refused(5, &[("2 3 5\n1 0 1\n0 1 1", "the size and the modulus, or a row")]);
    assert_read(2, &[[1, 0, 1], [0, 1, 1]], &[("2 3 2\n1 0 1\n0 1 1", "line 1 gives the size")]);
    assert_read(2, &[[1, 0, 1, 1, 1, 1], [1, 1, 1, 0, 1, 0]], &[("2 6 2\n10 11 11\n11 10 10", "gives the size")]);
    assert_read(2, &[[2, 4], [10, 11], [11, 10]], &[("2 4\n10 11\n11 10", "could be the size")]);
}

#[test]
fn strings_of_digits() {
    let words = [
        "1011\n0110",
        "1 011\n0 110",
        "10|11\n01|10",
        "1011, 0110",
        "1011; 0110",
        "[1011]\n[0110]",
        "{1011, 0110}",
        "C = ⟨1011, 0110⟩.",
        "C = <1011, 0110>",
        r"C = \{1011 0110\}",
        "['1011',\n '0110']",
        "1011,\n0110",
        "G = 1011\n    0110",
    ];
    assert_read(2, &BINARY, &words.map(|text| (text, "position 0 is on the left")));
    assert_read(2, &BINARY, &[("descending:\n11 01\n01 10", "")]);
    assert_read(
        2,
        &[[1, 1, 0, 1, 0], [1, 0, 1, 1, 1]],
        &[("11010, 10111", "each word"), ("{11010, 10111}", "each word")],
    );
    assert_read(2, &[[10, 11]], &[("10 11", "could be strings of digits"), ("[10, 11]", "could be strings of digits")]);
    assert_read(4, &[[1, 3], [0, 2]], &[("01 03\n00 02", "could be strings of digits")]);
    assert_read(4, &[[10, 17]], &[("10 17", "")]);
    assert_read(13, &[[10, 11], [12, 1]], &[("10 11\n12 1", "")]);
    let refused = [
        ("1011 0110 1101", "a new word, or a block"),
        ("1011,0110\n1101,0011", "a new word, or a block"),
        ("1011, 011, 1101", "row 2 has 3 entries"),
        ("100 11020\n010 01111", "too large for the ring"),
        ("1011 first\n0110", "expected an entry"),
        ("1011 the first row\n0110", "title or a row"),
    ];
    assert_refused(2, &refused);
    assert_refused(
        11,
        &[("{10, 12}", "both ways"), ("1011\n0110", "both ways"), ("100 11010\n010 01111", "both ways")],
    );
}

#[test]
fn no_row_is_dropped_and_no_two_matrices_are_joined() {
    let refused = [
        ("1 1 0 0 lightest word\n0 1 2 3", "title or a row"),
        ("[1 1 0 0] weight two\n[0 1 2 3]", "title or a row"),
        ("first row: (1, 1, 0, 0) of weight two\n0 1 2 3", "title or a row"),
        ("Mod(1,4) Mod(0,4) first row\n0 1", "title or a row"),
        ("G = [1 0 x]\n[0 1 2]", "found `0`"),
        ("G = O 1 2\n0 1 2", "title or a row"),
        ("G = 1 O 2\n0 1 2", "found `O`"),
        ("1 1 0 0\n0 1 2 last row", "is this line a row"),
        ("1 1 0 0\nlast 0 1 2 3", "title or a row"),
        ("[[1,0],[0,1]]\n[[1,1],[0,2]]", "two matrices"),
        ("[1,0;0,1]\n[1,1;0,2]", "two matrices"),
        ("[1 0]\n[0 1]\n\n[1 1]\n[0 2]", "two matrices"),
        ("[1 0] [1 1]\n[0 1] [0 2]", "two matrices"),
        ("G = [1 0; 0 1]; H = [1 1];", "two matrices"),
        ("First code\n1 0\n0 1\nSecond code\n1 1", "two matrices"),
        ("1 0 1\n0 1 1\n\n1 1\n0 2", "two matrices"),
        ("G1 =\n1 0\nG2 =\n1 1", "two matrices"),
    ];
    assert_refused(4, &refused);
    let cases = [
        ("1 0\n0 1\n\n1 1", "blank line above line 4"),
        ("1 0\n0 1\n---\n1 1", "the rule above line 4"),
        ("n=2 k=3 q=4\n1 0\n0 1\n1 1", "line 1 has a command"),
        ("n = 2\nk = 4\n1 0\n0 1\n1 1", "a k that is not the number of rows"),
        ("d = 12\n1 0\n0 1\n1 1", "line 1 only names a number"),
        ("1 0\n# 3 3\n0 1\n1 1", "line 2 is a comment; the comment above line 3 could part"),
        ("(1 0) (0 1)\n(1 1)", ""),
        ("{@\n(1 0),\n(0 1),\n(1 1)\n@}", ""),
        ("[1 0]\n\n[0 1]\n\n[1 1]", ""),
    ];
    assert_read(4, &[[1, 0], [0, 1], [1, 1]], &cases);
}

#[test]
fn advice_comes_from_names_and_titles() {
    let advice = |text: &str| read_matrix(text, &base(2)).unwrap().notes.iter().find_map(|note| note.advice());
    for text in [
        "H = [1 1 1]",
        "H_x := Matrix(GF(2), [[1, 1, 1]]);",
        "> H;\n[1 1 1]",
        "Parity-check matrix\n1 1 1",
        "# parity checks\n1 1 1",
        "CheckMatCode([[1, 1, 1]], GF(2))",
        r"\mathbf{H} = \begin{pmatrix} 1 & 1 & 1 \end{pmatrix}",
        "[3, 2] linear code over GF(2)\n1 1 1",
    ] {
        assert_eq!(advice(text), Some(Advice::Dual), "{text}");
    }
    assert_eq!(advice("[3, 2] linear code over GF(2)\n1 0\n0 1\n1 1"), Some(Advice::Transpose));
    assert_eq!(advice("Hamming = [1 1 1]"), None);
}
