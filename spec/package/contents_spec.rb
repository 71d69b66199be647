# frozen_string_literal: true

require "rubygems"

RSpec.describe "the source gem" do
  it "has every file that the build may read" do
    root = File.expand_path("../..", __dir__)
    needed = Dir.glob("{ext/rtr,rust/*}/{src,prelude,builder}/**/*", base: root)
                .select { File.file?(File.join(root, _1)) }
    expect(needed).not_to be_empty
    expect(needed - Gem::Specification.load(File.join(root, "verify.gemspec")).files).to be_empty
  end
end
