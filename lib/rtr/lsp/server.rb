# frozen_string_literal: true

require "monitor"
require_relative "../live/session"
require_relative "../version"
require_relative "answers"
require_relative "diagnostics"

module RTR
  module LSP
    # Speaks the protocol. The project's code runs in a Live::Session, and only as it is saved.
    class Server
      Protocol = LanguageServer::Protocol
      CAPABILITIES = {
        textDocumentSync: { openClose: true, change: Protocol::Constant::TextDocumentSyncKind::FULL, save: true },
        codeLensProvider: { resolveProvider: false }, hoverProvider: true, codeActionProvider: true,
        completionProvider: { triggerCharacters: %w[. % @] }, executeCommandProvider: { commands: [Answers::SUGGEST] }
      }.freeze
      QUESTIONS = { "textDocument/codeLens" => :code_lens, "textDocument/hover" => :hover,
                    "textDocument/completion" => :completion, "textDocument/codeAction" => :code_action }.freeze
      HANDLERS = {
        "initialize" => :greet, "initialized" => :start, "shutdown" => :shut_down, "textDocument/didOpen" => :opened,
        "textDocument/didChange" => :edited, "textDocument/didSave" => :saved, "textDocument/didClose" => :closed,
        "workspace/didChangeWatchedFiles" => :changed, "workspace/executeCommand" => :suggest
      }.freeze
      # These wait for another process, so they must not hold up the rest.
      SLOW = %w[textDocument/hover workspace/executeCommand].freeze
      Errors = Protocol::Constant::ErrorCodes
      MessageType = Protocol::Constant::MessageType
      private_constant :MessageType, :Protocol, :CAPABILITIES, :QUESTIONS, :HANDLERS, :SLOW, :Errors

      def initialize(input, output, arguments)
        @reader = Protocol::Transport::Io::Reader.new(input)
        @writer = Protocol::Transport::Io::Writer.new(output)
        @arguments = arguments
        @lock = Monitor.new
        @open = {}
        @state = Live::Session::EMPTY
        @diagnostics = Diagnostics.new { |path| @open[path] || Document.new(path) }
        @requests = 0
      end

      # Whether it was shut down before it had to exit.
      def run
        @reader.read { |message| message[:method] == "exit" ? break : receive(message) }
        @shut_down
      rescue JSON::ParserError => e
        write(id: nil, error: { code: Errors::PARSE_ERROR, message: e.message.scrub[0, 200] })
        retry
      ensure
        stop
      end

      private

      def receive(message)
        return unless message[:method]

        parts = message.values_at(:method, :id, :params)
        SLOW.include?(message[:method]) ? Thread.new { handle(*parts) } : handle(*parts)
      end

      def handle(method, id, params)
        is_known = QUESTIONS.key?(method) || HANDLERS.key?(method)
        return id && write(id:, error: { code: Errors::METHOD_NOT_FOUND, message: method }) unless is_known

        result = QUESTIONS[method] ? answer(QUESTIONS[method], params) : __send__(HANDLERS[method], params)
        write(id:, result:) if id
      rescue StandardError => e
        id ? write(id:, error: { code: Errors::INTERNAL_ERROR, message: e.message.scrub }) : warn(e.full_message)
      end

      def write(message) = @lock.synchronize { @writer.write(message) }

      def notify(method, params) = write(method:, params:)

      def request(method, params = nil) = write({ id: "rtr-#{@requests += 1}", method:, params: }.compact)

      def greet(params)
        uri = params.dig(:workspaceFolders, 0, :uri) || params[:rootUri]
        @root = File.realpath((Document.path_of(uri) if uri) || ".")
        @abilities = params.dig(:capabilities, :workspace) || {}
        @commands = Commands.new(@root, CLI::Options.new(@arguments.dup).loading)
        { capabilities: CAPABILITIES, serverInfo: { name: "rtr", version: VERSION } }
      end

      def start(_params)
        @session ||= Live::Session.new(@root, @arguments) { |state| show(state) }
        return unless @abilities.dig(:didChangeWatchedFiles, :dynamicRegistration)

        watchers = %w[**/*.{rb,rbs} **/Gemfile.lock **/.rtr/*.json].map { |pattern| { globPattern: pattern } }
        request("client/registerCapability", registrations: [
                  { id: "files", method: "workspace/didChangeWatchedFiles", registerOptions: { watchers: } }
                ])
      end

      def shut_down(_params)
        @shut_down = true
        stop
      end

      def stop
        [@commands, @session].compact.each(&:stop)
        @session = nil
      end

      def show(state)
        @lock.synchronize do
          (state.problems - @state.problems).each { say(_1[:message], MessageType::ERROR) unless _1[:file] }
          is_turning = state.done || @state.done
          @state = state
          @diagnostics.news(state).each { |news| notify("textDocument/publishDiagnostics", news) }
          request("workspace/codeLens/refresh") if is_turning && @abilities.dig(:codeLens, :refreshSupport)
        end
      end

      def say(message, type) = notify("window/showMessage", { type:, message: "rtr: #{message}" })

      # Ruby knows a file by its real path, and the editor by the one that it opened.
      def path_of(uri) = Document.path_of(uri)&.then { |path| File.exist?(path) ? File.realpath(path) : path }

      def document(params) = @open[path_of(params.dig(:textDocument, :uri))]

      def opened(params)
        uri, text = params[:textDocument].values_at(:uri, :text)
        path = path_of(uri) or return
        @lock.synchronize do
          @open[path] = Document.new(path, uri, text)
          notify("textDocument/publishDiagnostics", @diagnostics.publication(path))
        end
      end

      def edited(params) = @lock.synchronize { document(params)&.edit(params[:contentChanges].last[:text]) }

      def closed(params) = @lock.synchronize { @open.delete(path_of(params.dig(:textDocument, :uri))) }

      def saved(params) = changed({ changes: [params[:textDocument]] })

      def changed(params)
        paths = params[:changes].filter_map { |change| path_of(change[:uri]) }
        @lock.synchronize { (paths & @open.keys).each { |path| @open[path] = @open[path].reread } }
        @commands.forget
        @session&.saved(paths)
      end

      def answer(question, params)
        document(params)&.then { |open| Answers.new(open, @state, @commands).public_send(question, params) }
      end

      # The method is looked for again afterwards, since it may have moved meanwhile.
      def suggest(params)
        uri, subject = params[:arguments]
        texts = @commands.suggestion(subject)
        document = @open[path_of(uri)]
        line = document && Commands.subjects_in(document).key(subject)
        edit = document.insertion(line, texts) if line && texts.any?
        advice = "no contract could be proved of #{subject}. `rtr record -- TESTS` gives it types to start from"
        edit ? request("workspace/applyEdit", edit:) : say(advice, MessageType::INFO)
        nil
      end
    end
  end
end
