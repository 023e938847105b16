name: footlight
description: Tests a Defold game's real pixels, with no display and no GPU

inputs:
  path:
    description: The game's folder
    default: .
  arguments:
    description: Arguments for `footlight test`
    default: --strict
  wheel:
    description: The address or path of a footlight wheel. With none, the action builds its own source and caches the result
    default: ""
  report-name:
    description: The name of the artifact that a failure uploads
    default: footlight-report

runs:
  using: composite
  steps:
    - name: Name the source
      id: source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        digest=$(find Cargo.* host lua-api materials render-scripts samples -type f | sort | git hash-object --stdin-paths | git hash-object --stdin)
        echo "digest=$digest" >>"$GITHUB_OUTPUT"
        echo "$RUNNER_TEMP/footlight/bin" >>"$GITHUB_PATH"

    - name: Restore the build
      id: build
      if: inputs.wheel == ''
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/footlight/bin
        key: footlight-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.digest }}

    - name: Build footlight
      if: inputs.wheel == '' && steps.build.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/footlight"

    # This comes before the tests, so that a failure does not cost the next run a build.
    - name: Cache the build
      if: inputs.wheel == '' && steps.build.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/footlight/bin
        key: ${{ steps.build.outputs.cache-primary-key }}

    - name: Install the wheel
      if: inputs.wheel != ''
      shell: bash
      env:
        WHEEL: ${{ inputs.wheel }}
        PIPX_BIN_DIR: ${{ runner.temp }}/footlight/bin
      run: pipx install "$WHEEL"

    - name: Install Mesa on Linux
      if: runner.os == 'Linux'
      shell: bash
      run: sudo apt-get update && sudo apt-get install --yes libegl1 libgl1-mesa-dri

    - name: Install Mesa on Windows
      if: runner.os == 'Windows'
      shell: bash
      run: |
        /c/msys64/usr/bin/pacman --sync --refresh --noconfirm mingw-w64-ucrt-x86_64-mesa
        cp /c/msys64/ucrt64/bin/*.dll "$(dirname "$(realpath "$(command -v footlight)")")"
        echo GALLIUM_DRIVER=llvmpipe >>"$GITHUB_ENV"

    - name: Cache compiled shaders
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/footlight/cache
        key: footlight-shaders-${{ runner.os }}-${{ runner.arch }}-${{ inputs.report-name }}-${{ github.sha }}
        restore-keys: footlight-shaders-${{ runner.os }}-${{ runner.arch }}-${{ inputs.report-name }}-

    - name: Fetch the game's libraries
      shell: bash
      working-directory: ${{ inputs.path }}
      run: |
        [ -f game.project ] || exit 0
        mkdir -p .internal/lib
        number=100
        for address in $(sed -n 's/^dependencies\(#[0-9]*\)\{0,1\} *= *//p' game.project | tr ',\r' '  '); do
          curl --fail --silent --show-error --location --retry 3 --output ".internal/lib/$((number += 1)).zip" "$address"
        done

    - name: Test
      shell: bash
      working-directory: ${{ inputs.path }}
      env:
        ARGUMENTS: ${{ inputs.arguments }}
        FOOTLIGHT_CACHE_DIR: ${{ runner.temp }}/footlight/cache/footlight
        MESA_SHADER_CACHE_DIR: ${{ runner.temp }}/footlight/cache/mesa
      run: |
        read -ra arguments <<<"$ARGUMENTS"
        footlight test "${arguments[@]}" --report "$RUNNER_TEMP/footlight/report"

    - name: Upload the report
      if: failure()
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.report-name }}
        path: ${{ runner.temp }}/footlight/report
