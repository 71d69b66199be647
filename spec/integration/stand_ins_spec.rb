# frozen_string_literal: true

require_relative "../support/postgresql"
require_relative "../support/project"
require_relative "../support/rails_versions"

RSpec.describe "the stand-ins for Rails" do
  def compare(environment, *arguments)
    Project.open { _1.ruby(File.join(Project::ROOT, "spec/catalogue/rails/compare.rb"), *arguments, env: environment) }
  end

  RailsVersions.each do |rails, environment|
    it "each admit what #{rails} does" do
      expect(compare(environment.call)).to have_attributes(status: 0, out: /\A\d{3} entries\n\z/)
    end

    it "admit what #{rails} does on PostgreSQL" do
      run = compare({ **environment.call, **PostgreSQL.database }, 'Token|Item\.(new|where|pluck|all\.(sum|av)|create)')
      expect(run).to have_attributes(status: 0, out: /\A\d+ entries\n\z/)
    end
  end
end
