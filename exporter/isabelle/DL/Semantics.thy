section \<open>The syntax and meaning of differential dynamic logic\<close>

text \<open>
  This theory and \<open>Notations\<close> are all that must be read to know what an exported theorem says.
  Isabelle checks the rest.
\<close>

theory Semantics
  imports Complex_Main
begin

subsection \<open>Syntax\<close>

type_synonym name = string

datatype (plugins only: code) "term" =
    Var name
  | Num integer integer \<comment> \<open>numerator and denominator\<close>
  | Neg "term"
  | Add "term" "term"
  | Sub "term" "term"
  | Mul "term" "term"
  | Div "term" "term"
  | Pow "term" nat
  | Root "term" nat
  | Abs "term"
  | Min "term" "term"
  | Max "term" "term"
  | Apply name "term list"

datatype (plugins only: code) relation =
  Equal | Unequal | Less | LessEqual | Greater | GreaterEqual

type_synonym equations = "(name \<times> term) list"

datatype (plugins only: code) formula =
    Truth
  | Falsity
  | Compare relation "term" "term"
  | Predicate name "term list"
  | Not formula
  | And formula formula
  | Or formula formula
  | Imply formula formula
  | Equiv formula formula
  | ForAll name formula
  | ThereExists name formula
  | Box program formula
  | Diamond program formula
  and program =
    Assign name "term"
  | AssignAny name
  | Test formula
  | Ode equations formula
  | Sequence program program
  | Choice program program
  | Loop program

subsection \<open>Meaning\<close>

type_synonym state = "name \<Rightarrow> real"

definition real_of_integer :: "integer \<Rightarrow> real" where
  "real_of_integer n = of_int (int_of_integer n)"

text \<open>
  What a formula leaves open: its undefined symbols, the inverse of zero, and the roots of negative
  numbers.
\<close>

record "interpretation" =
  function_of :: "name \<Rightarrow> real list \<Rightarrow> real"
  predicate_of :: "name \<Rightarrow> real list \<Rightarrow> bool"
  inverse_of_zero :: real
  root_of_negative :: "nat \<Rightarrow> real \<Rightarrow> real"

definition inverse_in :: "interpretation \<Rightarrow> real \<Rightarrow> real" where
  "inverse_in M b = (if b = 0 then inverse_of_zero M else inverse b)"

definition root_in :: "interpretation \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real" where
  "root_in M n a = (if a < 0 then root_of_negative M n a else root n a)"

primrec "value" :: "interpretation \<Rightarrow> term \<Rightarrow> state \<Rightarrow> real" where
  "value M (Var x) s = s x"
| "value M (Num n d) s = real_of_integer n / real_of_integer d"
| "value M (Neg a) s = - value M a s"
| "value M (Add a b) s = value M a s + value M b s"
| "value M (Sub a b) s = value M a s - value M b s"
| "value M (Mul a b) s = value M a s * value M b s"
| "value M (Div a b) s = value M a s * inverse_in M (value M b s)"
| "value M (Pow a n) s = value M a s ^ n"
| "value M (Root a n) s = root_in M n (value M a s)"
| "value M (Abs a) s = \<bar>value M a s\<bar>"
| "value M (Min a b) s = min (value M a s) (value M b s)"
| "value M (Max a b) s = max (value M a s) (value M b s)"
| "value M (Apply f arguments) s = function_of M f (map (\<lambda>a. value M a s) arguments)"

primrec related :: "relation \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" where
  "related Equal a b \<longleftrightarrow> a = b"
| "related Unequal a b \<longleftrightarrow> a \<noteq> b"
| "related Less a b \<longleftrightarrow> a < b"
| "related LessEqual a b \<longleftrightarrow> a \<le> b"
| "related Greater a b \<longleftrightarrow> a > b"
| "related GreaterEqual a b \<longleftrightarrow> a \<ge> b"

text \<open>
  At time \<open>t\<close>, each variable that has an equation has that derivative. The others never change.

  Derivatives are two-sided. That excludes no solution on a closed interval, since it can be
  continued along its tangents at both ends.
\<close>

definition solves :: "interpretation \<Rightarrow> equations \<Rightarrow> (real \<Rightarrow> state) \<Rightarrow> real \<Rightarrow> bool" where
  "solves M system flow t \<longleftrightarrow> (\<forall>x.
    case map_of system x of
      Some e \<Rightarrow> ((\<lambda>u. flow u x) has_real_derivative value M e (flow t)) (at t)
    | None \<Rightarrow> \<forall>u. flow u x = flow 0 x)"

text \<open>\<open>run M a s s'\<close> says that the program \<open>a\<close> can go from \<open>s\<close> to \<open>s'\<close>.\<close>

primrec holds :: "interpretation \<Rightarrow> formula \<Rightarrow> state \<Rightarrow> bool"
  and run :: "interpretation \<Rightarrow> program \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool"
where
  "holds M Truth s \<longleftrightarrow> True"
| "holds M Falsity s \<longleftrightarrow> False"
| "holds M (Compare r a b) s \<longleftrightarrow> related r (value M a s) (value M b s)"
| "holds M (Predicate p arguments) s \<longleftrightarrow> predicate_of M p (map (\<lambda>a. value M a s) arguments)"
| "holds M (Not p) s \<longleftrightarrow> \<not> holds M p s"
| "holds M (And p q) s \<longleftrightarrow> holds M p s \<and> holds M q s"
| "holds M (Or p q) s \<longleftrightarrow> holds M p s \<or> holds M q s"
| "holds M (Imply p q) s \<longleftrightarrow> (holds M p s \<longrightarrow> holds M q s)"
| "holds M (Equiv p q) s \<longleftrightarrow> (holds M p s \<longleftrightarrow> holds M q s)"
| "holds M (ForAll x p) s \<longleftrightarrow> (\<forall>v. holds M p (s(x := v)))"
| "holds M (ThereExists x p) s \<longleftrightarrow> (\<exists>v. holds M p (s(x := v)))"
| "holds M (Box a p) s \<longleftrightarrow> (\<forall>s'. run M a s s' \<longrightarrow> holds M p s')"
| "holds M (Diamond a p) s \<longleftrightarrow> (\<exists>s'. run M a s s' \<and> holds M p s')"
| "run M (Assign x e) s s' \<longleftrightarrow> s' = s(x := value M e s)"
| "run M (AssignAny x) s s' \<longleftrightarrow> (\<exists>v. s' = s(x := v))"
| "run M (Test p) s s' \<longleftrightarrow> s' = s \<and> holds M p s"
| "run M (Ode system domain) s s' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = s \<and> flow duration = s' \<and>
    (\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)))"
| "run M (Sequence a b) s s' \<longleftrightarrow> (\<exists>middle. run M a s middle \<and> run M b middle s')"
| "run M (Choice a b) s s' \<longleftrightarrow> run M a s s' \<or> run M b s s'"
| "run M (Loop a) s s' \<longleftrightarrow> (run M a)\<^sup>*\<^sup>* s s'"

definition valid :: "formula \<Rightarrow> bool" where
  "valid p \<longleftrightarrow> (\<forall>M s. holds M p s)"

text \<open>Wherever all the assumptions hold, one of the goals does. Named lemmas have this form.\<close>

definition entails :: "formula list \<Rightarrow> formula list \<Rightarrow> bool" where
  "entails assumptions goals \<longleftrightarrow>
    (\<forall>M s. (\<forall>p \<in> set assumptions. holds M p s) \<longrightarrow> (\<exists>q \<in> set goals. holds M q s))"

end
