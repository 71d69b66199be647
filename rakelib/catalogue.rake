# frozen_string_literal: true

desc "Compare the models with Ruby, and rewrite docs/models.md (CONSTANT=4 PINNED=1 SEED=0 ONLY=regexp VERBOSE=1)"
task catalogue: :compile do
  defaults = { "CONSTANT" => "4", "PINNED" => "1" }
  defaults["TABLE"] = "docs/models.md" unless ENV.key?("ONLY")
  sh defaults.merge(ENV.slice(*defaults.keys)), RbConfig.ruby, "-Ilib", "spec/catalogue/run.rb"
end

namespace :catalogue do
  desc "Compare the effect rows with Ruby (CALLS=30 SEED=0 ONLY=regexp VERBOSE=1)"
  task(rows: :compile) { sh RbConfig.ruby, "-Ilib", "spec/catalogue/rows.rb" }
end
