section \<open>From the theorem about a dL obligation to that about its statement of SdL\<close>

theory SdlClaims
  imports Claims "Logics/Computing" "Logics/Sdl/SdlSoundness"
begin

definition sdl_reduces_if :: "bool \<Rightarrow> sdl_advised \<Rightarrow> sdl \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool" where
  "sdl_reduces_if is_later advised statement is_proof obligation \<longleftrightarrow>
    sdl_obligation is_later advised statement is_proof = obligation"

text \<open>Only an \<open>Escape\<close> needs the premise \<open>flows_exist\<close>.\<close>

definition sdl_reduces :: "bool \<Rightarrow> sdl_advised \<Rightarrow> sdl \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool" where
  "sdl_reduces is_later advised statement is_proof obligation \<longleftrightarrow>
    \<not> has_escape advised \<and> sdl_reduces_if is_later advised statement is_proof obligation"

lemma sdl_reduced_valid:
  "valid obligation \<Longrightarrow> sdl_reduces is_later advised statement True obligation \<Longrightarrow> sdl_valid statement"
  using sdl_obligation_sound [of advised True is_later statement] by (simp add: sdl_reduces_def sdl_reduces_if_def)

lemma sdl_reduced_not_valid:
  "\<not> valid obligation \<Longrightarrow> sdl_reduces is_later advised statement False obligation \<Longrightarrow> \<not> sdl_valid statement"
  using sdl_obligation_sound [of advised False is_later statement] by (simp add: sdl_reduces_def sdl_reduces_if_def)

lemma sdl_reduced_valid_if:
  "flows_exist \<Longrightarrow> valid obligation \<Longrightarrow> sdl_reduces_if is_later advised statement True obligation \<Longrightarrow> sdl_valid statement"
  using sdl_obligation_sound [of advised True is_later statement] by (simp add: sdl_reduces_if_def)

lemma sdl_reduced_not_valid_if:
  "flows_exist \<Longrightarrow> \<not> valid obligation \<Longrightarrow> sdl_reduces_if is_later advised statement False obligation \<Longrightarrow>
    \<not> sdl_valid statement"
  using sdl_obligation_sound [of advised False is_later statement] by (simp add: sdl_reduces_if_def)

method_setup compute_sdl =
  \<open>reduction_method \<^context> [\<^const_name>\<open>sdl_reduces\<close>, \<^const_name>\<open>SHybrid\<close>]\<close>
  "check a reduction of SdL by rewriting"

text \<open>Joining two theories brings back the names that one of them hides.\<close>

hide_const (open) Not Min Max Pow All Left Right principal monotone
hide_fact (open) principal_def monotone_def holds_def strip

end
