name: footlight

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    defaults:
      run:
        working-directory: GAME_FOLDER
    steps:
      - uses: actions/checkout@v4
        with:
          lfs: true

      - name: Install Mesa's software driver
        run: sudo apt-get update && sudo apt-get install --yes libegl1 libgl1-mesa-dri

      - name: Install footlight
        env:
          # This is the address of a Linux wheel, or its path from the game's folder.
          WHEEL: WHEEL_SOURCE
        run: pipx install "${WHEEL:?set the repository variable FOOTLIGHT_WHEEL to the address or path of a footlight wheel}"

      # footlight never downloads. It finds these where Defold's editor would have put them.
      - name: Fetch the game's libraries
        run: |
          mkdir -p .internal/lib
          number=100
          for address in $(sed -n 's/^dependencies\(#[0-9]*\)\{0,1\} *= *//p' game.project | tr ',\r' '  '); do
            curl --fail --silent --show-error --location --retry 3 --output ".internal/lib/$((number += 1)).zip" "$address"
          done

      - name: Test
        run: footlight test --strict --report "$RUNNER_TEMP/report"

      - name: Upload the report
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: footlight-report
          path: ${{ runner.temp }}/report
