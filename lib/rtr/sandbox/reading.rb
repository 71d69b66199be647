# frozen_string_literal: true

module RTR
  module Sandbox
    # Lets a watched run read plain files, as it must for translations and time zones.
    #
    # A trace is not told a built-in method's arguments, so the methods that open a file get a check in front.
    class Reading
      WHOLE = %i[read binread readlines foreach].freeze
      ON_A_FILE = %i[binmode close each each_byte each_char each_line eof eof? getbyte getc gets path pos pos= pread
                     read readbyte readchar readline readlines readpartial rewind seek size stat tell].freeze
      MODE = /\Ar[bt]?(:|\z)/
      private_constant :WHOLE, :ON_A_FILE, :MODE

      def initialize
        @files = {}.compare_by_identity
      end

      def install
        reading = self
        [[File, :initialize], *WHOLE.map { |name| [IO.singleton_class, name] }].each do |owner, name|
          original = VM::Reflect.own_method(owner, name)
          Patch.replace(owner, name) do |path, *rest, **options, &block|
            reading.vet(self, path, (rest.first if name == :initialize) || options[:mode], options)
            original.bind_call(self, path, *rest, **options, &block)
          end
        end
      end

      def vet(receiver, path, mode, options)
        name = File.path(path)
        reads = mode.nil? || mode == File::RDONLY || (String === mode && mode.match?(MODE))
        Channel.stop("it writes a file") unless reads && !options.key?(:flags) && !options.key?(:open_args)
        Channel.stop("it opens a device or a pipe") if name.start_with?("|") || (File.exist?(name) && !File.file?(name))
        @files[receiver] = true
        Thread.current[:rtr_vetted] = true
      end

      # For a call of a method that IO or File has built in.
      def permits?(receiver, name)
        return Thread.current[:rtr_vetted].tap { Thread.current[:rtr_vetted] = nil } if opens?(receiver, name)

        File.equal?(receiver) ? %i[open new].include?(name) : @files.key?(receiver) && ON_A_FILE.include?(name)
      end

      private

      def opens?(receiver, name) = Class === receiver ? WHOLE.include?(name) : name == :initialize
    end
  end
end
