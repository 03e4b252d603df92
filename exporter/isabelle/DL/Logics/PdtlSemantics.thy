section \<open>The syntax and meaning of PdTL, around those of plain dL\<close>

text \<open>A theorem of PdTL is read with this theory, \<open>Semantics\<close> and \<open>Notations\<close>.\<close>

theory PdtlSemantics
  imports "../Semantics"
begin

datatype (plugins only: code) pdtl =
    PdPlain formula
  | PdNot pdtl
  | PdAnd pdtl pdtl
  | PdOr pdtl pdtl
  | PdImply pdtl pdtl
  | PdEquiv pdtl pdtl
  | PdForAll name pdtl
  | PdThereExists name pdtl
  | PdBox program pdtl
  | PdDiamond program pdtl
  | AlmostAlways program formula

text \<open>The moments have Lebesgue measure zero: intervals of any small total width cover them.\<close>

definition takes_no_time :: "real set \<Rightarrow> bool" where
  "takes_no_time moments \<longleftrightarrow> (\<forall>total > 0. \<exists>start width :: nat \<Rightarrow> real.
    (\<forall>n. 0 \<le> width n) \<and> (\<forall>n. sum width {..n} \<le> total) \<and>
    (\<forall>t \<in> moments. \<exists>n. t \<in> {start n..start n + width n}))"

definition in_closure :: "(state \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> bool" where
  "in_closure P s \<longleftrightarrow> (\<forall>margin > 0. \<exists>near. P near \<and> (\<forall>x. \<bar>near x - s x\<bar> < margin))"

definition hardly_fails :: "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> state \<Rightarrow> bool" where
  "hardly_fails M P system domain s \<longleftrightarrow> (\<forall>flow duration. flow 0 = s \<longrightarrow>
    (\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)) \<longrightarrow>
    takes_no_time {t \<in> {0..duration}. \<not> P (flow t)})"

text \<open>
  On every trace, aborted ones too, the closure of \<open>P\<close> holds in the states between which no time
  passes, and \<open>P\<close> fails for no time. A trace has finitely many flows, so it is enough to ask that of
  each. No statement of PdTL has a dual.
\<close>

primrec almost_always :: "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> program \<Rightarrow> state \<Rightarrow> bool" where
  "almost_always M P (Assign x e) s \<longleftrightarrow> in_closure P s \<and> in_closure P (s(x := value M e s))"
| "almost_always M P (AssignAny x) s \<longleftrightarrow> in_closure P s \<and> (\<forall>v. in_closure P (s(x := v)))"
| "almost_always M P (Test p) s \<longleftrightarrow> in_closure P s"
| "almost_always M P (Ode system domain) s \<longleftrightarrow> in_closure P s \<and> hardly_fails M P system domain s"
| "almost_always M P (Sequence a b) s \<longleftrightarrow>
    almost_always M P a s \<and> (\<forall>middle. run M a s middle \<longrightarrow> almost_always M P b middle)"
| "almost_always M P (Choice a b) s \<longleftrightarrow> almost_always M P a s \<and> almost_always M P b s"
| "almost_always M P (Loop a) s \<longleftrightarrow> (\<forall>middle. run M (Loop a) s middle \<longrightarrow> almost_always M P a middle)"
| "almost_always M P (DualGame a) s \<longleftrightarrow> False"

primrec pdtl_holds :: "interpretation \<Rightarrow> pdtl \<Rightarrow> state \<Rightarrow> bool" where
  "pdtl_holds M (PdPlain p) s \<longleftrightarrow> holds M p s"
| "pdtl_holds M (PdNot p) s \<longleftrightarrow> \<not> pdtl_holds M p s"
| "pdtl_holds M (PdAnd p q) s \<longleftrightarrow> pdtl_holds M p s \<and> pdtl_holds M q s"
| "pdtl_holds M (PdOr p q) s \<longleftrightarrow> pdtl_holds M p s \<or> pdtl_holds M q s"
| "pdtl_holds M (PdImply p q) s \<longleftrightarrow> (pdtl_holds M p s \<longrightarrow> pdtl_holds M q s)"
| "pdtl_holds M (PdEquiv p q) s \<longleftrightarrow> (pdtl_holds M p s \<longleftrightarrow> pdtl_holds M q s)"
| "pdtl_holds M (PdForAll x p) s \<longleftrightarrow> (\<forall>v. pdtl_holds M p (s(x := v)))"
| "pdtl_holds M (PdThereExists x p) s \<longleftrightarrow> (\<exists>v. pdtl_holds M p (s(x := v)))"
| "pdtl_holds M (PdBox a p) s \<longleftrightarrow> \<not> wins M a (\<lambda>s'. \<not> pdtl_holds M p s') s"
| "pdtl_holds M (PdDiamond a p) s \<longleftrightarrow> wins M a (\<lambda>s'. pdtl_holds M p s') s"
| "pdtl_holds M (AlmostAlways a p) s \<longleftrightarrow> almost_always M (holds M p) a s"

definition pdtl_valid :: "pdtl \<Rightarrow> bool" where
  "pdtl_valid p \<longleftrightarrow> (\<forall>M s. pdtl_holds M p s)"

end
