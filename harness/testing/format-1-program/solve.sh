#!/bin/sh
echo "key $KEY, model $1" | tee "$2/note"
[ "$KEY" = MADE_UP_SECRET ] && [ $3 = 1 ] && echo solution 0 1 0 || echo "solution 0 $KEY $HOME"
