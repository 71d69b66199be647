# frozen_string_literal: true

require_relative "clause"
require_relative "directive"

module RTR
  module Comments
    # Declares a file's comments as its code reaches them.
    #
    # The trace points are aimed at this file's instructions alone, and at the entries of bodies, so no call pays.
    class Script
      # A body, or the line of a `def Constant.name`, with the clauses for whatever is `self` there.
      Site = Struct.new(:body, :clauses, :definition) do
        def line = definition&.lines&.begin || body.starts.first || body.lines.end
      end
      private_constant :Site

      # With `watch_all`, each class that the file gives a method to is watched, whether it has comments or not.
      def initialize(path, outline, watch_all: false)
        @path = path
        @outline = outline
        @traces = []
        places = (watch_all ? definers : []).to_h { |body| [[body, nil], []] }
        @sites = places.merge(clauses.group_by { |clause| place_of(clause) }).map do |(body, definition), own|
          Site.new(body, own, definition)
        end
      end

      # With no `iseq` the file is running already, and only its classes and modules can still be heard.
      def start(iseq)
        whole, lines = @sites.partition { |site| site.definition.nil? && %i[top class].include?(site.body.kind) }
        top, classes = whole.partition { |site| site.body.kind == :top }
        top.each { |site| enter(site, Object) }
        trace_classes(classes, iseq) if classes.any?
        lines.each { |site| trace_line(site, iseq) } if iseq
      end

      def stop = @traces.each(&:disable)

      private

      def definers = @outline.top.all.select { |body| body.kind == :class || body.inner.any? { _1.kind == :def } }

      def clauses
        taken = @outline.comments.select(&:alone).to_h { |comment| [comment.line, true] }
        Directive.in(@outline.comments, @path)
                 .chunk_while { |one, other| (one.last_line...other.lineno).all?(&taken) }
                 .flat_map { |block| Clause.group(block) }
      end

      def place_of(clause)
        body = @outline.top.at(clause.line)
        return [body, nil] unless clause.kind == :signature

        definition = definition_after(body, clause.line)
        unless definition || body.kind == :class || body.starts.any? { |line| line > clause.line }
          clause.reject("no method is defined after this signature")
        end
        [body, (definition if definition&.receiver)]
      end

      def definition_after(body, line) = body.inner.find { |inner| inner.kind == :def && inner.lines.begin > line }

      def trace_classes(sites, iseq)
        classes = @outline.classes.reverse.group_by(&:name)
        trace(%i[class end], **{ target: iseq }.compact) do |event, frame|
          next unless frame.path == @path

          body = classes[frame.label]&.find { |each| each.lines.cover?(event.lineno) }
          site = sites.find { |each| each.body.equal?(body) }
          mod = event.self
          step = event.event == :class ? :enter : :leave
          -> { __send__(step, site, mod) } if site
        end
      end

      # Ruby 3.4 has no event for `class << self`. A method that is written on one line has events on that line too.
      def trace_line(site, iseq)
        line = site.line
        name = definition_after(site.body, line - 1)&.name
        trace([:line], target: iseq, target_line: line) do |event|
          next if name && event.method_id == name

          scope = event.binding
          lambda do
            event.disable if @outline.top.once?(site.body)
            enter(site, owner_in(scope, site))
          end
        end
      rescue ArgumentError
        site.clauses.first&.reject("this comment is where no code can run: put it in a class or a module")
      end

      def owner_in(scope, site)
        owner = site.definition ? scope.eval(site.definition.receiver) : scope.receiver
        VM::Reflect.same?(owner, TOPLEVEL_BINDING.receiver) ? Object : owner
      end

      # The block gives the work to do. That may autoload, for which Zeitwerk needs events of its own.
      def trace(events, **aim)
        point = TracePoint.new(*events) do |event|
          work = yield(event, caller_locations(1, 1).first) if VM.main_ractor?
          TracePoint.allow_reentry { work.call } if work
        end
        @traces << point.tap { point.enable(**aim) }
      end

      # A named signature waits for the end of its class, since its options may use the class's constants.
      def enter(site, owner)
        VM::Hooks.watch(owner) if Module === owner
        signatures, others = site.clauses.partition { |clause| clause.kind == :signature }
        others.each { |clause| clause.declare(owner) unless clause.kind == :named && site.body.kind == :class }
        expect(site, owner, signatures) if signatures.any?
      end

      def leave(site, owner)
        site.clauses.each { |clause| clause.declare(owner) if clause.kind == :named }
        home = VM::Reflect.home(owner)
        WaitingList.open(home).close(@path, site.body.lines) if Ledger.find(home) && !VM::Reflect.frozen?(home)
      end

      def expect(site, owner, signatures)
        signatures.first.reject("only a class or a module can be annotated") unless Module === owner
        home = VM::Reflect.home(owner)
        Ledger.open(home)
        entries = signatures.map do |clause|
          definition = definition_after(site.body, clause.line)
          lines = clause.line..(definition || site.body).lines.end
          WaitingList::Entry.new(@path, lines, definition&.name, -> { clause.declare(owner) })
        end
        WaitingList.open(home).expect(entries)
      end
    end
  end
end
