# frozen_string_literal: true

require_relative "../../rtr/live/session"
require_relative "../../rtr/lsp/diagnostics"
require_relative "../../rtr/version"

module RubyLsp
  module Verify
    # Shows verdicts through Ruby LSP. Neither the verifier nor the project is loaded into its process.
    #
    # Ruby LSP keeps a document's lenses until it is edited, so a proof is shown as a hint, which can be taken back.
    class Addon < ::RubyLsp::Addon
      def name = "Verify"

      def version = RTR::VERSION

      def activate(global_state, outgoing_queue)
        settings = global_state.settings_for_addon(name) || {}
        return if settings[:enabled] == false

        @queue = outgoing_queue
        @lock = Mutex.new
        @diagnostics = RTR::LSP::Diagnostics.new(self_contained: true) { |path| RTR::LSP::Document.new(path) }
        root = global_state.workspace_path
        @session = RTR::Live::Session.new(root, settings[:arguments].to_a, ruby: settings[:ruby]) do |state|
          show(state)
        end
      end

      def deactivate = @session&.stop

      def workspace_did_change_watched_files(changes)
        @session&.saved(changes.filter_map { |change| RTR::LSP::Document.path_of(change[:uri]) })
      end

      # Ruby LSP clears a file's diagnostics when it is closed, and this is how an add-on hears that it is open again.
      def create_code_lens_listener(_builder, uri, _dispatcher)
        path = uri.to_standardized_path
        return if !path || !@session || @latest == path

        @lock.synchronize { publish(@diagnostics.publication(@latest = path)) }
      end

      private

      def show(state)
        @lock.synchronize { @diagnostics.news(state).each { |news| publish(news) } }
        return unless state.done

        state.problems.reject { _1[:file] }.each { post(Notification.window_log_message("rtr: #{_1[:message]}")) }
      end

      def publish(news) = post(Notification.new(method: "textDocument/publishDiagnostics", params: news))

      def post(message) = (@queue << message unless @queue.closed?)
    end
  end
end
