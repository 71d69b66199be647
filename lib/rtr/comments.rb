# frozen_string_literal: true

require_relative "stored_file"
require_relative "comments/postponed"
require_relative "comments/waiting_list"

module RTR
  # Contracts in `# @rtr` comments. Each file of the project is searched for one as Ruby is about to run it.
  module Comments
    MARK = /#[ \t]*@rtr\b/
    ENTRIES = %w[rtr.rb verify.rb].map { |name| File.expand_path("../#{name}", __dir__) }.freeze
    private_constant :MARK, :ENTRIES

    # Few programs need the parsers. They are loaded with the first file that does, and so never in a trap handler.
    autoload :Outline, File.expand_path("comments/outline", __dir__)
    autoload :Script, File.expand_path("comments/script", __dir__)

    @scripts = {}

    class << self
      attr_reader :listener

      # The event also fires for code from an instruction cache, such as bootsnap's.
      def listen
        # RubyGems loads a file to work these out, which must not be heard.
        libraries
        @listener = TracePoint.new(:script_compiled) do |event|
          iseq = event.instruction_sequence
          next if event.eval_script || !project?(iseq.path)

          notice(iseq.path, iseq) { |text| TracePoint.allow_reentry { read(iseq.path, iseq, text) } }
        end
        @listener.enable
        read_running
      end

      # An installed library's comments are for its own authors to verify.
      def project?(path) = VM.main_ractor? && !path.start_with?(*libraries)

      private

      def read_running
        caller_locations.filter_map(&:path).uniq.select { |path| project?(path) }.each do |path|
          notice(path, nil) { |text| read(path, nil, text) }
        end
      end

      # This is all that most files cost. Both kinds of comment have our name in them.
      def notice(path, iseq)
        text = iseq&.script_lines&.join || StoredFile.source(path)
        names_us = text.include?("rtr") || text.include?("RTR")
        return unless names_us || @scripts.key?(path) || RTR.configuration.rbs_reader

        # Ruby's own copy is not decoded, so it serves only where there is no file, as with `ruby -e`.
        yield File.file?(path) ? StoredFile.source(path) : text.b
      end

      def read(path, iseq, text)
        @scripts.delete(path)&.stop
        Postponed.forget(path)
        # The file's first use of the gem may be in a trap handler or a Ractor, where nothing can be loaded.
        Registry.name if text.include?("RTR") || text.match?(MARK)
        Outline.name if text.include?(Ignores::MARK)
        rbs = RTR.configuration.rbs_reader
        follow(path, iseq, text, rbs) if rbs || text.match?(MARK)
      end

      def follow(path, iseq, text, rbs)
        outline = Outline.new(text)
        return unparsed(path, iseq) unless outline.parses?

        rbs&.read(path, text, outline)
        @scripts[path] = Script.new(path, outline, watch_all: !rbs.nil?).tap { |script| script.start(iseq) }
      end

      # Ruby 3.1 announces a file with a syntax error too, as one with no code, and then reports that itself.
      def unparsed(path, iseq)
        has_code = iseq&.enum_for(:each_child)&.any?
        RTR.configuration.warn("rtr: #{path}: its contracts are left out, as it did not parse") if has_code
      end

      def libraries
        gems = defined?(::Gem) ? ::Gem.path : nil
        return @libraries if @libraries && @gems.equal?(gems)

        @gems = gems
        ruby = defined?(::RbConfig) ? ::RbConfig::CONFIG.values_at("rubylibdir", "vendordir", "sitedir") : []
        directories = [*gems&.map { File.join(_1, "gems") }, *ruby, __dir__].compact
        @libraries = directories.map { File.join(_1, "") } + ENTRIES
      end
    end
  end
end
