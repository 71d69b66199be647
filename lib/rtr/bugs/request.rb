# frozen_string_literal: true

module RTR
  module Bugs
    # The Rack environment of a request to a Rails application. Whoever sends it chooses its params.
    class Request < Search::Expression
      # Any of them may be missing, or be a list or a Hash where a String is expected.
      class Params < Search::HashLiteral
        SHAPES = ['["a"]', '{ "a" => "a" }'].map { |ruby| Search::Opaque.compiled(ruby) }.freeze
        TEXTS = ["", "a", "0", "-1", "1"].map { |text| Search::Scalars.literal(text) }.freeze
        private_constant :SHAPES, :TEXTS

        def near(dice)
          key = dice.pick(keys) || '"a"'
          dice.chance?(0.3) ? dice.pick(simpler) || self : set(key, dice.pick(SHAPES + TEXTS))
        end

        def varies? = true

        # `names` are the others that the code reads.
        def edges(names = [])
          simpler + keys.product(SHAPES + TEXTS.first(2)).map { set(*_1) } +
            (names.map(&:dump) - keys).product(SHAPES + TEXTS.first(3)).map { set(*_1) }
        end

        private

        def keys = children.map(&:key)

        def set(key, part) = with([*children.reject { |field| field.key == key }, Script::Field.of(key, part)])
      end

      ROUTES = Search::Opaque.compiled("Rails.application.routes")
      PARAM = /\bparams(?:\[|\.(?:fetch|dig|require)\()[:"'](\w+)/
      private_constant :ROUTES, :PARAM

      # The call that serves it.
      def self.script(...) = Script::Send.new(ROUTES, Search::Message.new(:call, [new(...)]))

      def self.in(script) = script.message.positional.first.then { |first| first if Request === first }

      attr_reader :verb, :path, :params

      # `session` is Ruby.
      def initialize(verb, path, params, session)
        super()
        @verb = verb
        @path = path
        @params = params
        @session = session
      end

      def children = [params]

      def with(children) = Request.new(verb, path, children.first, @session)

      def value = Search::Opaque.compiled(ruby).value

      def ruby
        "Rails.application.env_config.merge(Rack::MockRequest.env_for(#{path.dump}, method: #{verb.dump}, " \
          "params: #{params.ruby}), \"rack.session\" => ActionController::TestSession.new(#{@session}))"
      end

      # The params that the text of its action names.
      def names_read
        route = ::Rails.application.routes.recognize_path(path, method: verb)
        method = "#{route[:controller].camelize}Controller".constantize.instance_method(route[:action])
        text_of(method).scan(PARAM).flatten.uniq - route.keys.map(&:name)
      rescue StandardError
        []
      end

      def action = "#{verb} #{path.gsub(/\d+/, "")}"

      # As a browser would send it.
      def to_s
        query = ::Rack::Utils.build_nested_query(params.value).gsub("%5B", "[").gsub("%5D", "]")
        "#{verb} #{path}#{"?" unless query.empty?}#{query}"
      end

      private

      def text_of(method)
        from, _, to, = VM::Bytecode.of(method).location
        File.binread(method.source_location.first).lines[(from - 1)...to].join
      end
    end
  end
end
