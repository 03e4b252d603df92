section \<open>From the theorem about a dL obligation to that about its statement of DAL or dTL\<close>

theory LogicClaims
  imports Claims "Logics/Reducing"
begin

definition reduces :: "advised \<Rightarrow> extended \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool" where
  "reduces advised statement stronger obligation \<longleftrightarrow> reduce advised statement stronger = obligation"

lemma reduced_valid: "valid obligation \<Longrightarrow> reduces advised statement True obligation \<Longrightarrow> extended_valid statement"
  using reduce_sound [of True _ advised statement] by (auto simp: reduces_def valid_def extended_valid_def toward_def)

lemma reduced_not_valid:
  "\<not> valid obligation \<Longrightarrow> reduces advised statement False obligation \<Longrightarrow> \<not> extended_valid statement"
  using reduce_sound [of False _ advised statement] by (auto simp: reduces_def valid_def extended_valid_def toward_def)

method_setup compute_reduction = \<open>
  let val conv = Rewriting.conv \<^context> [\<^const_name>\<open>reduces\<close>, \<^const_name>\<open>nat_of_num\<close>]
  in Scan.succeed (fn ctxt => SIMPLE_METHOD'
    (CONVERSION (HOLogic.Trueprop_conv (conv ctxt)) THEN' (resolve_tac ctxt @{thms TrueI} ORELSE'
      (fn _ => fn _ => error "The statement does not reduce to the obligation"))))
  end
\<close> "check a reduction by rewriting"

text \<open>Joining two theories brings back the names that one of them hides.\<close>

hide_const (open) Not Min Max Pow Sum All Left Right principal monotone cut
hide_fact (open) contains_def principal_def collect_def monotone_def cut_def holds_def strip

end
