# frozen_string_literal: true

require_relative "html/listing"

module RTR
  module CLI
    # Prints one self-contained page of the source, with each result in its place.
    class HTMLReport
      KINDS = %w[refuted undecided proved unverified unannotated].freeze

      # The files to show besides those that have a result.
      attr_writer :files

      def initialize(out, paths, standard)
        @out = out
        @paths = paths
        @standard = standard
        @files = []
      end

      def add(_result) = nil

      def finish(results)
        require "erb"
        require "digest/sha2"
        listings = listings(results)
        counts = listings.flat_map(&:kinds).tally
        @out.write(ERB.new(asset("page.html.erb"), trim_mode: "-").result(binding))
      end

      private

      def listings(results)
        by_file = results.group_by { |result| @paths.expand(result.file) }
        annotated = annotated_places
        all = (@files | by_file.keys).map do |file|
          Listing.new(file, by_file.fetch(file, []), annotated.fetch(file, []).map(&:last))
        end
        all.reject { |listing| listing.kinds.empty? }.sort_by { |listing| [rank(listing), listing.file] }
      end

      def annotated_places
        Registry.subjects.select { _1.terms.contracts.any? }.map(&:location).group_by { |file, _| @paths.expand(file) }
      end

      def rank(listing) = listing.kinds.map { |kind| KINDS.index(kind) }.min

      def asset(name) = File.read(File.join(__dir__, "html", name), encoding: Encoding::UTF_8)

      # Nothing runs or loads but the page's own script and style, whatever the source or a value holds.
      def policy
        script, style = %w[page.js page.css].map { |name| "'sha256-#{Digest::SHA256.base64digest(asset(name))}'" }
        "default-src 'none'; script-src #{script}; style-src #{style}"
      end

      def h(text) = ERB::Util.html_escape(Standard.utf8(text.to_s).gsub(/[[:cntrl:]&&[^\t\n]]/, "\uFFFD"))

      def name(file) = h(@paths.show(file))

      def tally(listing)
        counts = listing.kinds.tally
        (KINDS & counts.keys).map { |kind| %(<span class="count #{kind}" title="#{kind}">#{counts[kind]}</span>) }.join
      end

      def line(listing, number)
        span = listing.fault_on(number)
        text = listing.lines[number - 1].to_s
        html = span && text.start_with?(span.before + span.marked) ? marked(text, span) : h(text)
        %(<div class="line#{" comment" if text.match?(/\A\s*#/)}" data-n="#{number}">#{html}</div>)
      end

      def marked(text, span)
        "#{h(span.before)}<mark>#{h(span.marked)}</mark>#{h(text.delete_prefix(span.before + span.marked))}"
      end

      # Each is a caption, its texts, and whether they are code.
      def facts(result)
        example = result.counterexample
        [["input", example&.inputs&.map { |name, value| "#{name} = #{value}" }, true],
         [example&.confirmed ? "reproduce" : "not confirmed", example&.ruby, true],
         ["assuming", result.assumptions], ["runs", result.runs_summary], ["help", result.help],
         ["note", [*result.bug, *@standard.note(result)]]].map { |caption, texts, code| [caption, [*texts], code] }
          .reject { |_, texts| texts.empty? }
      end
    end
  end
end
