# frozen_string_literal: true

require "json"
require "open3"
require "timeout"

# The editor's side of the Language Server Protocol, for a server that runs in a directory.
class Editor
  SECONDS = Integer(ENV.fetch("EDITOR_SECONDS", 120))

  attr_reader :diagnostics, :heard

  def initialize(directory, *command, env: {}, options: {})
    @directory = directory
    @input, @output, @process = Open3.popen2(env, *command, chdir: directory, err: ENV.fetch("EDITOR_LOG", File::NULL))
    @output.binmode
    @diagnostics = {}
    @heard = []
    @count = 0
    workspace = { codeLens: { refreshSupport: true }, didChangeWatchedFiles: { dynamicRegistration: true } }
    ask("initialize", workspaceFolders: [{ uri: "file://#{directory}", name: "it" }], capabilities: { workspace: },
                      initializationOptions: options)
    tell("initialized")
  end

  def pid = @process.pid

  def uri(name) = "file://#{@directory}/#{name}"

  def tell(method, **params) = send_message(method:, params:)

  def ask(method, **params)
    send_message(id: (id = @count += 1), method:, params:)
    answer = wait { |message| message[:id] == id && !message[:method] }
    answer[:error] ? raise(answer[:error].inspect) : answer[:result]
  end

  def about(name, method, **params) = ask("textDocument/#{method}", textDocument: { uri: uri(name) }, **params)

  def open(name)
    text = File.read(File.join(@directory, name), encoding: "BOM|UTF-8")
    tell("textDocument/didOpen", textDocument: { uri: uri(name), text:, version: 1, languageId: "ruby" })
  end

  def type(name, text) = tell("textDocument/didChange", textDocument: { uri: uri(name) }, contentChanges: [{ text: }])

  def save(name, text)
    type(name, text)
    File.write(File.join(@directory, name), text)
    tell("textDocument/didSave", textDocument: { uri: uri(name) })
  end

  def lenses(name) = about(name, "codeLens").to_h { [_1.dig(:range, :start, :line) + 1, _1.dig(:command, :title)] }

  # The first diagnostics of the file, from now on, that the block accepts.
  def await(name)
    wait { |message| message.dig(:params, :uri) == uri(name) && yield(diagnostics[name]) }
    diagnostics[name]
  end

  # Until the verdicts on what was last saved are final.
  def settle(name)
    loop do
      wait { |message| message[:method] == "workspace/codeLens/refresh" }
      break if lenses(name).values.none?(/confirmed|verifying/)
    end
  end

  def wait
    Timeout.timeout(SECONDS) do
      loop do
        header = @output.gets("\r\n\r\n") or raise "the server has gone"
        message = JSON.parse(@output.read(header[/\d+/].to_i), symbolize_names: true)
        note(message)
        return message if yield message
      end
    end
  end

  def close
    ask("shutdown")
    tell("exit")
    @input.close
    @process.value.exitstatus
  end

  private

  def note(message)
    @heard = [*@heard.last(50), message]
    return unless message[:method] == "textDocument/publishDiagnostics"

    @diagnostics[message[:params][:uri].delete_prefix(uri(""))] = message[:params][:diagnostics]
  end

  def send_message(message)
    text = JSON.generate({ jsonrpc: "2.0", **message })
    @input.write("Content-Length: #{text.bytesize}\r\n\r\n", text)
  end
end
