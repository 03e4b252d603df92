section \<open>From the theorem about a dL obligation to that about its statement of DAL, dTL or PdTL\<close>

theory ExtendedClaims
  imports Claims "Logics/Computing" "Logics/Reducing"
begin

definition extended_reduces :: "bool \<Rightarrow> bool \<Rightarrow> (subject \<times> advice) list \<Rightarrow> extended \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool" where
  "extended_reduces is_dal is_later advised statement is_proof obligation \<longleftrightarrow>
    extended_obligation (guided is_dal is_later advised statement) statement is_proof = obligation"

lemma extended_reduced_valid:
  "valid obligation \<Longrightarrow> extended_reduces is_dal is_later advised statement True obligation \<Longrightarrow> extended_valid statement"
  using extended_obligation_sound [OF refl, of True is_dal is_later advised statement]
  by (simp add: extended_reduces_def)

lemma extended_reduced_not_valid:
  "\<not> valid obligation \<Longrightarrow> extended_reduces is_dal is_later advised statement False obligation \<Longrightarrow>
    \<not> extended_valid statement"
  using extended_obligation_sound [OF refl, of False is_dal is_later advised statement]
  by (simp add: extended_reduces_def)

method_setup compute_extended = \<open>reduction_method \<^context> [\<^const_name>\<open>extended_reduces\<close>]\<close>
  "check a reduction by rewriting"

text \<open>Joining two theories brings back the names that one of them hides.\<close>

hide_const (open) Not Min Max Pow All Left Right principal monotone
hide_fact (open) principal_def collect_def monotone_def holds_def strip

end
