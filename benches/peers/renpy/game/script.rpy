# The picture of ../../../projects/tree, drawn by Ren'Py. It saves frame 5, and then prints the median time of a frame.

init python:
    import os, statistics, time
    import pygame_sdl2
    import renpy.uguu as gl

    config.screen_width, config.screen_height = 1280, 720
    config.gl2 = True
    config.developer = config.performance_test = config.sound = False
    config.has_autosave = config.rollback_enabled = False

    ends = []

    def mover(x, y, seconds):
        def move(transform, shown_for, animated_for):
            share = (len(ends) + 1) / 60.0 / seconds % 1.0
            transform.xoffset = x + (1264 - 2 * x) * share
            transform.yoffset = y + (704 - 2 * y) * share
            return 0
        return move

    def run():
        _preferences.gl_powersave = False
        dot, box = Image("dot.png"), Fixed(Solid("#304860"))
        for i in range(1, 1001):
            box.add(Transform(dot, function=mover(i * 7919 % 1263, i * 104729 % 701, 3 + i % 7), subpixel=True))
        interface = renpy.display.interface
        draw_screen = interface.draw_screen

        def timed_draw(*arguments):
            draw_screen(*arguments)
            gl.glFinish()
            ends.append(time.perf_counter())
            if len(ends) == 5:
                pygame_sdl2.image.save(renpy.display.draw.screenshot(interface.surftree), os.environ["PICTURE"])
            if len(ends) == 130:
                print("seconds", statistics.median(after - before for before, after in zip(ends[10:], ends[11:])))
                renpy.quit()

        interface.draw_screen = timed_draw
        ui.add(box)
        ui.interact(suppress_overlay=True, suppress_underlay=True)

init 1999 python:
    # It shows no screens, and Ren'Py 8.0.3 cannot compile its own on Python 3.11.
    renpy.display.screen.screens.clear()
    renpy.display.screen.screens_by_name.clear()

label main_menu:
    return

label start:
    $ run()
