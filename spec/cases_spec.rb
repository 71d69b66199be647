# frozen_string_literal: true

require_relative "support/case_label"
require_relative "support/case_server"
require_relative "support/other_rubies"
require_relative "support/postgresql"
require_relative "support/rails_versions"

# A new test is a new file under cases/, with a label for each subject. support/case_label.rb lists the labels.
# Each runs once, with the default time limit. A subject that needs much of that has its own `timeout:`.
RSpec.describe "the verdicts in" do
  directory = File.join(__dir__, "cases")

  # A case that needs Rails is run on each version that has what it needs. `installed/` is about the installed one.
  def self.rails_for(name, needs)
    return [nil] if needs.grep(/\Aacti(ve|on)_/).empty? || name.start_with?("installed/") || OtherRubies.running?

    needs.include?("active_record/transaction") ? [:today] : [:today, nil]
  end

  before(:context) { @servers = {} }
  after(:context) { @servers.each_value(&:stop) }

  def serve(rails, needs)
    skip "this Ruby has neither" if OtherRubies.running? && needs.intersect?(%w[pg active_record/transaction])
    environment = { **(rails ? RailsVersions.today : {}), **(needs.include?("pg") ? PostgreSQL.database : {}) }
    @server = @servers[environment] ||= CaseServer.new(environment)
  end

  cases = Dir.glob("**/*.rb", base: directory).flat_map do |name|
    needs = File.binread(File.join(directory, name))[/^# needs: (.*)/, 1].to_s.split
    rails_for(name, needs).map { |rails| [name, needs, rails, "#{name}#{" on Rails 7.2" if rails}"] }
  end

  cases.each do |name, needs, rails, title|
    specify title do
      serve(rails, needs)
      skip "it is about the libraries of one Ruby" if OtherRubies.running? && name.start_with?("installed/")
      file = File.join(directory, name)
      labels = CaseLabel.read(file)
      run = @server.verify(file)
      skip run.errors if OtherRubies.lacks_gem?(run.errors)

      expect([0, 1]).to include(run.status), "rtr exited with #{run.status || "a signal"}:\n#{run.errors}"
      expect(run.results.map { _1["subject"] }).to match_array(labels.map(&:subject))

      results = run.results.to_h { |result| [result["subject"], result] }
      complaints = labels.filter_map { |label| label.complaint(results.fetch(label.subject)) }
      expect(complaints).to be_empty, complaints.join("\n")
    end

    twinned = CaseLabel.read(File.join(directory, name)).select(&:twin).map(&:subject)
    next if twinned.empty?

    specify "#{title}, broken" do
      serve(rails, needs)
      Dir.mktmpdir do |scratch|
        File.write(file = File.join(scratch, "twins.rb"), CaseLabel.twins(File.join(directory, name)))
        run = @server.verify(file, only: twinned)
        skip run.errors if OtherRubies.lacks_gem?(run.errors)
        verdicts = run.results.to_h { _1.values_at("subject", "verdict") }

        expect(verdicts.slice(*twinned).reject { |_, verdict| verdict == "refuted" }).to eq({})
        expect(verdicts.keys).to include(*twinned)
      end
    end
  end
end
